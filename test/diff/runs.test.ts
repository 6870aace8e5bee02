import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compareTakes } from '../../src/diff/compare-takes';
import { hashBlob } from '../../src/take/archive';
import { replayProject, TINY } from '../reporter/replay';
import { runProject } from '../support/project';
import { saving } from './pages';

const BIN = path.resolve('dist/src/cli/bin.js');

test('the last video and take stay through noise, which cannot add up', async () => {
  // At any other quality, the encoder drops a change this small, and the video stays the same.
  const project = replayProject(
    { 'a.spec.js': "test('pay', () => replay('a.take'));" },
    { options: { quality: 'lossless' } },
  );
  const run = async (take: string) => {
    project.write({ 'a.take': fs.readFileSync(take) });
    return (await project.run()).video();
  };
  const read = (name: string) => fs.readFileSync(project.path('screenwright-report', name));
  const diff = (...args: string[]) =>
    spawnSync(process.execPath, [BIN, 'diff', ...args], { cwd: project.dir, encoding: 'utf8' });
  const original = saving();
  const first = await run(original);
  fs.cpSync(project.path('screenwright-report'), project.path('base'), { recursive: true });

  const second = await run(saving({ noise: 20 }, { warnings: ['A new warning.'] }));
  expect(second).toMatchObject({
    status: 'cached',
    changed: false,
    hashes: first.hashes,
    warnings: expect.arrayContaining(['A new warning.']),
  });
  expect(read(second.take).equals(fs.readFileSync(original))).toBe(true);
  expect(diff('base', 'screenwright-report').status).toBe(0);

  const third = await run(saving({ noise: 40 }));
  expect(third).toMatchObject({
    changed: true,
    differences: [{ kind: 'changed', scene: 'Pay', step: 'Click Save' }],
  });
  expect(read(third.differences[0].picture).subarray(1, 4).toString()).toBe('PNG');
  expect(read('index.html').toString()).toContain(`src="${third.differences[0].picture}"`);
  expect(read('summary.md').toString()).toContain(
    '  - Changed: `Click Save` in `Pay`, `The page looks different.`',
  );
  const { status, stdout } = diff('base', 'screenwright-report', '--json', '--out', 'out');
  expect(status).toBe(1);
  expect(fs.existsSync(JSON.parse(stdout).differences[0].picture)).toBe(true);
  expect(diff('base', 'a.take').status).toBe(2);
  expect(diff(path.resolve('test/trace/python-trace.zip'), 'a.take')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('screenwright import'),
  });

  project.write({ [`screenwright-report/${third.take}`]: 'damaged' });
  expect(await run(saving({ x: 60 }))).toMatchObject({
    status: 'rendered',
    changed: true,
    differences: [{ step: 'The last take' }],
  });
  expect(fs.existsSync(project.path('screenwright-report', third.differences[0].picture))).toBe(false);
}, 240_000);

test('a merge on a machine with other fonts keeps every file through noise', async () => {
  const outputs = [{ name: 'default' }, { name: 'readme', format: 'gif' }];
  const options = { ...TINY, outputs, guide: true, fps: 5 };
  const reporter = [['blob'], ['screenwright/reporter', { ...options, outputDir: 'shard' }]];
  const project = replayProject(
    {
      'a.spec.js': "test('pay', () => replay('a.take'));",
      'home/.fonts/a.woff2': fs.readFileSync('assets/fonts/Inter-Regular.woff2'),
    },
    { options },
  );
  const folder = project.path('screenwright-report');
  const readFiles = () =>
    fs
      .readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /pay/.test(name) && fs.statSync(path.join(folder, name)).isFile())
      .map((name) => [name, hashBlob(fs.readFileSync(path.join(folder, name)))]);
  const shardAndMerge = async (look: object) => {
    project.write({ 'a.take': fs.readFileSync(saving(look, { stills: [look] })) });
    fs.rmSync(project.path('shard'), { recursive: true, force: true });
    await project.run({ config: { reporter } });
    const args = ['-c', 'playwright.config.js', 'blob-report'];
    const run = await project.run({ command: 'merge-reports', args, env: { HOME: project.path('home') } });
    expect(run.exitCode, run.output).toBe(0);
    return run.manifest.videos.map(({ status, changed }) => `${status} ${changed}`);
  };
  const summary = () => fs.readFileSync(path.join(folder, 'summary.md'), 'utf8');

  expect(await shardAndMerge({})).toEqual(['cached true', 'cached true']);
  const first = readFiles();
  expect(first.join()).toMatch(/guide.*card\.png|card\.png.*guide/);
  expect(await shardAndMerge({ noise: 20 })).toEqual(['cached false', 'cached false']);
  expect(readFiles()).toEqual(first);
  expect(summary()).toContain('2 unchanged.');
}, 240_000);

const SPEC = `
import { expect, test } from 'screenwright';
const film = (title, time, total, ignoreChanges) => test.describe(() => {
  test.use({ screenwright: { ignoreChanges } });
  test(title, { tag: '@demo' }, async ({ page }) => {
    const clock = '<span class=clock>' + time + '</span>';
    await page.setContent('<p>Total ' + total + '</p><h3>At ' + clock + '</h3><div id=host></div>' +
      '<iframe height=50 style="margin:20px" srcdoc="' + clock + '"></iframe>');
    await page.evaluate((html) => { host.attachShadow({ mode: 'open' }).innerHTML = html; }, clock);
    await page.locator('p').click();
    await expect(page.locator('h3')).toHaveText('At ' + time);
  });
});
film('first', '9:05', 3, ['.clock', '#absent']);
film('later', '11:48:20', 3, ['.clock']);
film('other', '9:05', 8, ['.clock']);
film('plain', '9:06', 3, []);
film('invalid', '9:05', 3, ['p[']);
const pane = (title, time, total) => test.describe(() => {
  test.use({ screenwright: { ignoreChanges: ['.clock'] } });
  test(title, async ({ page, sw }) => {
    const row = '<div style="height:70px"><span class=clock>' + time + '</span></div>';
    await page.setContent('<div style="height:90px;overflow:auto"><div id=rows>' + row.repeat(3) +
      '<button>Go</button>' + row + '</div></div><div style="height:130px;font-size:60px">' + total + '</div>');
    await sw.still('rows', { target: '#rows' });
    await page.getByRole('button').click();
    await sw.still('page');
  });
});
pane('pane', '9:05', 3);
pane('pane later', '11:48:20', 3);
pane('pane other', '9:05', 8);
`;

test('ignoreChanges finds elements in frames, shadow trees, panes and stills, and their text does not count', async () => {
  const run = await runProject(
    { 'a.spec.ts': SPEC },
    { options: TINY, use: { viewport: { width: 400, height: 260 }, deviceScaleFactor: 1 } },
  );
  const against = async (title: string, first = 'first') =>
    (await compareTakes(run.take(first), run.take(title))).filter(({ step }) => step !== "The test's title");
  expect(await against('later')).toEqual([]);
  expect(await against('other')).toHaveLength(1);
  expect((await against('plain'))[0].suggestion).toMatch(/a time.*span\.clock/);
  expect(await against('pane later', 'pane')).toEqual([]);
  // The digit lies where the pane's hidden rows are.
  expect((await against('pane other', 'pane')).map(({ step }) => step)).toEqual([
    'Open the page',
    'Still "page"',
  ]);
  expect(run.video('first').warnings.join()).toContain('"#absent" matched nothing');
  expect(run.video('invalid')).toMatchObject({
    status: 'failed',
    reason: expect.stringContaining('ignoreChanges has "p["'),
  });
  expect(run.test('invalid').status).toBe('passed');
}, 240_000);
