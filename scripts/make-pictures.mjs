/**
 * `npm run docs:pictures`: makes the manual's pictures from the example app. Names, such as `camera`, choose some of
 * them. `--reuse-takes` records only the takes that an earlier run did not leave.
 */
import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { inProject } from './lib/project.mjs';
import { PICTURES } from './pictures/list.mjs';
import { recordTakes } from './pictures/record.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'reuse-takes': { type: 'boolean' } },
});
const files = Object.keys(PICTURES);
const nameOf = (file) => /(\w+)\.\w+$/.exec(file)[1];
const unknown = positionals.find((name) => !files.map(nameOf).includes(name));
if (unknown) {
  console.error(`There is no picture "${unknown}". Choose from: ${files.map(nameOf).join(', ')}.`);
  process.exit(2);
}

const takes = recordTakes({ reuse: values['reuse-takes'] });
for (const file of files) {
  if (positionals.length > 0 && !positionals.includes(nameOf(file))) continue;
  const bytes = await PICTURES[file](takes);
  fs.writeFileSync(inProject(file), bytes);
  console.log(`${file}: ${Math.round(bytes.length / 1000)} kB`);
}
