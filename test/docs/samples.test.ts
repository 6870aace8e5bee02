/** Every sample in the manual is type-checked or validated. as-printed.test.ts runs the whole ones. */
import path from 'node:path';
import { expect, test } from 'vitest';
import { built, read } from '../scenario/read';
import { startNode } from '../support/process';
import { repoRoot, scratchDir, writeFiles } from '../support/scratch';
import { fileNamedBy, samples, samplesIn } from './pages';

/** Only a few lines from inside a spec may use these. A sample with an import or a file's name has to be whole. */
const SPEC_CONTEXT = `
declare const test: typeof import('screenwright').test;
declare const sw: import('screenwright').ScreenwrightHelpers;`;
const OPTIONS = "import('screenwright').ScreenwrightOptions";

/** A sample that is only options, as object literals: a reporter's entry, or a property for each alternative. */
function optionsIn(code: string) {
  const entry = /^\[\s*'screenwright\/reporter',\s*(\{.*\}),?\s*\];$/s.exec(code.trim());
  if (entry) return [entry[1]];
  if (!/^\w+: /.test(code)) return [];
  return code.split(/^(?=\w)/m).map((property) => `{ ${property.trim().replace(/;$/, '')}\n}`);
}

function asModule(code: string) {
  const options = optionsIn(code);
  if (options.length > 0) return options.map((one) => `(${one} satisfies ${OPTIONS});`).join('\n');
  if (!fileNamedBy(code) && !/^import /m.test(code)) return code + SPEC_CONTEXT;
  // Playwright types a reporter's options as `any`.
  return code.replace(/('screenwright\/reporter', \{.*\})\]/, `$1 satisfies ${OPTIONS}]`);
}

test('each sample names a language that is checked, or is output', () => {
  const known = ['ts', 'yaml', 'pop', 'jsonc', 'sh', 'console', 'text'];
  expect(samples.filter(({ language }) => !known.includes(language)).map(({ place }) => place)).toEqual([]);
});

test('the TypeScript samples type-check against the package', async () => {
  const cwd = scratchDir();
  const compilerOptions = { module: 'nodenext', strict: true, noEmit: true, types: ['node'] };
  writeFiles(cwd, {
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    ...Object.fromEntries(
      samplesIn('ts').map(({ place, code }) => [`${place.replace(/\W/g, '-')}.mts`, asModule(code)]),
    ),
  });
  const tsc = path.join(repoRoot, 'node_modules/typescript/bin/tsc');
  expect(await startNode([tsc], { cwd }).exited).toMatchObject({ output: '', exitCode: 0 });
});

const optionSamples = samplesIn('ts').flatMap(({ place, code }) =>
  optionsIn(code).map((options) => ({ place, options })),
);

test.each(optionSamples)('the options at $place are within their limits', ({ options }) => {
  const { error } = built('config/options').optionsSchema.safeParse(new Function(`return ${options}`)());
  expect(error).toBeUndefined();
});

const scenarios = [
  ...samplesIn('yaml'),
  ...samplesIn('pop'),
  ...samplesIn('ts').filter(({ code }) => code.includes('export default async function')),
];

test.each(scenarios)('the scenario at $place is valid', ({ language, code }) => {
  const { errors, scenario } = read({
    [`sample.${language}`]: code,
    '_sign-in.yaml': '- goto: /sign-in',
    'scenes/more.pop': 'Sleep 1s',
  });
  expect(errors).toEqual([]);
  expect(scenario).toBeDefined();
});
