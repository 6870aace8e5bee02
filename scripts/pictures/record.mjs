/** Records the takes that the pictures are drawn from. Screenwright's reporter is left out, so nothing is rendered. */
import fs from 'node:fs';
import path from 'node:path';
import { inProject, runNode } from '../lib/project.mjs';

export const workDir = inProject('.tmp/pictures');

/** The projects of playwright.config.ts in this folder. Each has one test. */
const PROJECTS = ['tutorial', 'readme', 'phone', 'card', 'before', 'after'];

function writeTutorialSpec() {
  const page = fs.readFileSync(inProject('docs/tutorial.md'), 'utf8');
  const [spec] = /^\/\/ tests\/invoice\.spec\.ts.*?(?=^```)/ms.exec(page);
  fs.writeFileSync(path.join(workDir, 'invoice.spec.ts'), spec);
}

const testsIn = ({ suites = [], specs = [] }) => [
  ...specs.flatMap(({ tests }) => tests),
  ...suites.flatMap(testsIn),
];

const takeFile = (name) => path.join(workDir, `${name}.take`);

/** Each take is named after its project. The example's config has none. */
function record(args) {
  const report = path.join(workDir, 'results.json');
  const status = runNode(
    'node_modules/playwright/cli.js',
    ['test', '--reporter=list,json', '--workers=1', `--output=${path.join(workDir, 'results')}`, ...args],
    { env: { ...process.env, SCREENWRIGHT_RECORD: 'all', PLAYWRIGHT_JSON_OUTPUT_FILE: report } },
  );
  if (status !== 0) process.exit(status);
  for (const { projectName, results } of testsIn(JSON.parse(fs.readFileSync(report, 'utf8')))) {
    const take = results[0].attachments.find((attachment) => attachment.path?.endsWith('.take'));
    fs.copyFileSync(take.path, takeFile(projectName || 'example'));
  }
}

/** Returns the file of each take, by its name. */
export function recordTakes({ reuse }) {
  if (!reuse) fs.rmSync(workDir, { recursive: true, force: true });
  fs.mkdirSync(workDir, { recursive: true });
  writeTutorialSpec();
  const isMissing = (name) => !fs.existsSync(takeFile(name));
  if (isMissing('example')) record([]);
  const projects = PROJECTS.filter(isMissing).map((name) => `--project=${name}`);
  if (projects.length > 0) record(['--config=scripts/pictures/playwright.config.ts', ...projects]);
  return Object.fromEntries(['example', ...PROJECTS].map((name) => [name, takeFile(name)]));
}
