/** Every ordinary form of import, in a config and in a scenario. It runs in plain Node, with the built package. */
import path from 'node:path';
import { expect, test } from 'vitest';
import { startNode } from '../support/process';
import { type Files, repoRoot, scratchDir, writeFiles } from '../support/scratch';

const packageOf = (name: string, manifest: object, code: string) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, ...manifest }),
  [`node_modules/${name}/index.js`]: code,
});

const MODULES = {
  ...packageOf('common', {}, "module.exports = () => 'ok'; module.exports.named = 'ok';"),
  ...packageOf('compiled', {}, "exports.__esModule = true; exports.default = () => 'ok';"),
  ...packageOf(
    'modern',
    { type: 'module', exports: { import: './index.js' } },
    "import path from 'path'; export default path.basename('a/ok'); export const named = 'ok';",
  ),
  'tsconfig.json': '{ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } } }',
  'lib/word.ts':
    "import path from 'path'; export default path.basename('a/ok'); export const named: string = 'ok';",
  'lib/effect.ts': "(globalThis as any).effect = 'ok';",
  'lib/old.cjs': "module.exports = { named: 'ok' };",
  'data.json': '{ "named": "ok" }',
};

/** A statement, and an expression that is then "ok". */
const FORMS = [
  ["import path from 'node:path'", "path.basename('a/ok')"],
  ["import Emitter from 'events'", "new Emitter().emit('x') || 'ok'"],
  ["import { basename } from 'path'", "basename('a/ok')"],
  ["import * as url from 'node:url'", "url.fileURLToPath(import.meta.url) === __filename && 'ok'"],
  ["import common, { named as a } from 'common'", 'a && common()'],
  ["import * as all from 'common'", 'all.named'],
  ["import compiled from 'compiled'", 'compiled()'],
  ["import modern, { named as b } from 'modern'", 'b && modern'],
  ["import * as modernAll from 'modern'", 'modernAll.default'],
  ["import c from './lib/word.ts'", 'c'],
  ["import d from './lib/word.js'", 'd'],
  ["import { named as e } from './lib/word'", 'e'],
  ["import f from '@lib/word'", 'f'],
  ["import old from './lib/old.cjs'", 'old.named'],
  ["import g from './data.json'", 'g.named'],
  ["import h from './data.json' with { type: 'json' }", 'h.named'],
  ["import i from './data.json' assert { type: 'json' }", 'i.named'],
  ["import './lib/effect'", 'globalThis.effect'],
  ["const j = require('./lib/word')", 'j.named'],
  ['const { dirname } = import.meta', "dirname === __dirname && import.meta.dirname === dirname && 'ok'"],
];
const AWAITED = [
  ["const k = await import('modern')", 'k.default'],
  ["const l = await import('./data.json', { with: { type: 'json' } })", 'l.default.named'],
  ["const m = await import('./lib/word.js')", 'm.named'],
];
const COMMON_FORMS = [
  ["const path = require('node:path')", "path.dirname(__filename) === __dirname && 'ok'"],
  ["const common = require('common')", 'common()'],
  ["const { named } = require('modern')", 'named'],
  ["const data = require('./data.json')", 'data.named'],
];
const TYPES =
  "import type { ScreenwrightHelpers } from 'screenwright'; import { Shape } from './absent'; let s: Shape;";

const READ_ALL = `
  const dist = ${JSON.stringify(path.join(repoRoot, 'dist/src'))};
  const { loadConfig } = require(dist + '/config/load');
  const { loadScenario, validateScenario } = require(dist + '/scenario/formats');
  async function read(file) {
    if (file.includes('config')) return loadConfig({ dir: '.', file }).options.endCard.title;
    const [error] = (await validateScenario(file)).filter(({ severity }) => severity === 'error');
    let said;
    await loadScenario(file).run({ narrate: (text) => (said = text) }, () => {});
    return error?.message ?? said;
  }
  (async () => {
    const results = {};
    for (const file of process.argv.slice(2)) results[file] = await read(file).catch((error) => error.message);
    console.log(JSON.stringify({ ...results, variable: process.env.SET_BY_CONFIG }));
  })();`;

async function readAll(files: Files, type = 'commonjs') {
  const cwd = scratchDir();
  writeFiles(cwd, { ...MODULES, ...files, 'package.json': JSON.stringify({ type }), 'read.cjs': READ_ALL });
  const { stdout, stderr } = await startNode(['read.cjs', ...Object.keys(files)], { cwd }).exited;
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test.each(['commonjs', 'module'])('every form of import works in a %s project', async (type) => {
  const files: Files = {};
  const expected: Record<string, string> = {};
  function add(name: string, forms: string[][], exported: string) {
    const head = `${name.endsWith('ts') ? TYPES : ''}\n${forms.map(([statement]) => statement).join(';\n')};`;
    const words = `[${forms.map(([, word]) => word)}].join()`;
    const value = name.includes('config')
      ? `{ endCard: { title: ${words} } }`
      : `async (sw) => sw.narrate(${words})`;
    files[name] = `${head}\n${exported} ${value};`;
    expected[name] = forms.map(() => 'ok').join();
  }
  for (const extension of ['ts', 'mts', 'cts', 'js', 'mjs']) {
    add(`config.${extension}`, FORMS, 'export default');
    add(`demo.${extension}`, [...FORMS, ...AWAITED], 'export default');
  }
  add('awaiting.config.ts', [...FORMS, ...AWAITED], 'export default');
  for (const kind of ['config', 'demo']) {
    add(`${kind}.cjs`, COMMON_FORMS, 'module.exports =');
    add(`assigned.${kind}.cts`, [["import path = require('path')", "path.basename('a/ok')"]], 'export =');
  }
  expect(await readAll(files, type)).toEqual(expected);
});

test('a config with a top-level await sets variables, and says what it cannot do', async () => {
  expect(
    await readAll({
      'a.config.mjs': `process.env.SET_BY_CONFIG = await ('yes'); setInterval(() => {}, 1000).unref();
        export default { endCard: { title: 'Bye' } };`,
      'b.config.ts': "await 1; export default { voice: new (class { name = 'a'; synthesize() {} })() };",
      'c.config.ts': "await Promise.reject(new Error('No vault.')); export default {};",
      'd.config.ts': 'await new Promise(() => {}); export default {};',
    }),
  ).toEqual({
    variable: 'yes',
    'a.config.mjs': 'Bye',
    'b.config.ts': expect.stringContaining('top-level await cannot hold a function or a voice engine'),
    'c.config.ts': expect.stringMatching(/could not load .*c\.config\.ts: No vault\.$/),
    'd.config.ts': expect.stringContaining('ended before its top-level await had finished'),
  });
});
