/**
 * The checks that need more than the project: real front ends, the oldest Playwright that is supported, a newer Node,
 * and a full Chromium and a Firefox if they are on PATH. Arguments name the checks to run; without any, all run.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { installAside } from './lib/install-aside.mjs';
import { inProject, runNode } from './lib/project.mjs';

const NEWER_NODE = '24';
/** Playwright 1.66.1 cannot drive Debian's Firefox ESR. */
const PLAYWRIGHT_FOR_FIREFOX = '1.64.1';
/** These cases test the recorder's code in the page, or Playwright's public API, so one Playwright is enough for them. */
const SAME_ON_EVERY_PLAYWRIGHT = [
  'through public API alone',
  'half a second',
  'a loading state',
  'redirects, XMLHttpRequest',
  'a debounce',
  'a fixed time',
  'a strict content security policy',
];

const readJson = (file) => JSON.parse(fs.readFileSync(inProject(file), 'utf8'));
const recordTests = (...names) => names.map((name) => `test/record/${name}.test.ts`);
const findOnPath = (...names) =>
  names
    .flatMap((name) => process.env.PATH.split(path.delimiter).map((dir) => path.join(dir, name)))
    .find((file) => fs.existsSync(file));

/** Each installs what it needs and says how to run vitest, or returns nothing if its browser is missing. Longest first. */
const CHECKS = {
  oldest() {
    const version = readJson('package.json').peerDependencies['@playwright/test'].replace('>=', '');
    return {
      env: { TEST_PLAYWRIGHT: installAside('oldest', { '@playwright/test': version }) },
      args: [
        ...recordTests('actions', 'verdicts', 'sw'),
        '-t',
        `^(?!.*(${SAME_ON_EVERY_PLAYWRIGHT.join('|')}))`,
      ],
    };
  },
  frontends: () => ({
    env: { TEST_FRONTENDS: installAside('frontends', readJson('test/record/frontends/libraries.json')) },
    args: recordTests('frontends'),
  }),
  firefox() {
    const TEST_FIREFOX = findOnPath('firefox-esr', 'firefox');
    if (!TEST_FIREFOX) return undefined;
    const TEST_PLAYWRIGHT = installAside('firefox', { '@playwright/test': PLAYWRIGHT_FOR_FIREFOX });
    return { env: { TEST_FIREFOX, TEST_PLAYWRIGHT }, args: recordTests('firefox') };
  },
  chromium: () =>
    findOnPath('chromium') && {
      env: { SCREENWRIGHT_BROWSER: 'chromium' },
      args: [...recordTests('actions'), '-t', 'on Chromium'],
    },
  node() {
    // The package's install script fetches the build for this platform.
    const folder = path.join(installAside('node', { node: NEWER_NODE }, { runsScripts: true }), 'node');
    return {
      node: path.join(
        folder,
        JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')).bin.node,
      ),
      env: { TEST_NEWER_NODE: NEWER_NODE },
      args: ['test/reporter/newer-node.test.ts'],
    };
  },
};

/** Two of these run at once, so each has a scratch folder of its own and prints when it ends. */
async function test(name, { node = process.execPath, env, args }) {
  const child = spawn(node, ['node_modules/vitest/vitest.mjs', 'run', '--maxWorkers=2', ...args], {
    cwd: inProject(),
    env: { ...process.env, TEST_SCRATCH: `test-${name}`, ...env },
  });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => output.push(chunk));
  const [status] = await once(child, 'close');
  console.log(`\n${name}:\n${Buffer.concat(output)}`);
  if (status !== 0) process.exitCode = 1;
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
const unknown = names.find((name) => !Object.hasOwn(CHECKS, name));
if (unknown)
  throw new Error(`There is no check "${unknown}". Choose from ${Object.keys(CHECKS).join(', ')}.`);

const queue = names.map((name) => [name, CHECKS[name]()]);
if (runNode('scripts/build.mjs') !== 0) process.exit(1);

async function runQueue() {
  while (queue.length > 0) {
    const [name, check] = queue.shift();
    if (check) await test(name, check);
    else console.log(`\n${name}: skipped, because that browser is not on PATH.`);
  }
}
await Promise.all([runQueue(), runQueue()]);
