/** The commands that start no test runner. */
import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { countFrames, probe } from '../support/media';
import { startNode } from '../support/process';
import { repoRoot, scratchDir } from '../support/scratch';
import { servePages } from '../support/server';
import { click, say, scene, takeBytes } from '../support/takes';
import { CHEAP, cliProject, packedPackage } from './packed';

const take = takeBytes({ title: 'Pay', events: [scene('One'), say('Pay here.'), click] });
const withTake = (files = {}) =>
  cliProject({ 'screenwright.config.json': JSON.stringify(CHEAP), 'a.take': take, ...files });

test('--version, and --help for every command', async () => {
  const project = cliProject();
  const { version } = JSON.parse(fs.readFileSync(path.join(repoRoot, 'package.json'), 'utf8'));
  expect(await project.run(['--version'])).toMatchObject({ stdout: `${version}\n`, exitCode: 0 });
  const { stdout } = await project.run(['--help']);
  const names = [...stdout.matchAll(/^ {2}(?!help)([a-z]+) /gm)].map(([, name]) => name);
  expect(names).toEqual(
    expect.arrayContaining(
      'init compose render preview validate probe schema skill doctor translate'.split(' '),
    ),
  );
  for (const name of names)
    expect(await project.run([name, '--help'])).toMatchObject({
      stdout: expect.stringContaining(`Usage: screenwright ${name}`),
      exitCode: 0,
    });
});

test.each([
  [[], 'Usage:'],
  [['compos'], 'Did you mean compose?'],
  [['compose'], "missing required argument 'scenario'"],
  [['compose', 'gone.ts'], 'gone.ts does not exist'],
  [['compose', 'a.take'], 'must end in .ts'],
  [['compose', 'a.yaml', '--no-voiceovr'], 'Did you mean --no-voiceover?'],
  [['compose', 'a.yaml', '--resolution', 'big'], 'resolution must be WIDTHxHEIGHT'],
  [['compose', 'a.yaml', '--out', 'a.avi'], '.mp4, .webm or .gif'],
  [['render', 'gone.take'], 'no such file'],
  [['translate', 'a.take'], '--language'],
])('a wrong call gives status 2: %j', async (args, words) => {
  expect(await withTake({ 'a.yaml': '- hold: 1' }).run(args)).toMatchObject({
    exitCode: 2,
    stdout: '',
    stderr: expect.stringContaining(words),
  });
});

test('validate points at each fault, and compose refuses what cannot run', async () => {
  const project = cliProject({
    'a.ts': 'export async function demo(sw) {\n\tawait page.goto("/");\n}',
    'b.yaml': '- hold: 1',
  });
  const { stdout, exitCode } = await project.run(['validate', 'a.ts']);
  expect(exitCode).toBe(1);
  expect(stdout).toContain(
    'a.ts:2:8: error RAW_PAGE_CALL: goto() is called on the page itself.\n  2 |  await page.goto("/");\n    |        ^^^^^^^^^\n  Use sw.navigate().',
  );
  const warned = await project.run(['validate', 'b.yaml', '--json']);
  expect(warned.exitCode).toBe(0);
  expect(JSON.parse(warned.stdout).files[0].diagnostics[0]).toMatchObject({
    severity: 'warning',
    code: 'NO_SCENES',
    line: 1,
  });
  expect(await project.run(['validate', 'b.yaml', '--strict'])).toMatchObject({ exitCode: 1 });
  expect(await project.run(['compose', 'a.ts'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('must export default async function'),
  });
});

describe('init', () => {
  test('writes a config and a valid scenario, and says what is next', async () => {
    const project = cliProject(
      { '.gitignore': 'dist\r\n/screenwright-report/' },
      { SCREENWRIGHT_CACHE_DIR: scratchDir() },
    );
    const { stdout, exitCode } = await project.run(['init']);
    expect(exitCode).toBe(0);
    expect(stdout).toContain("reporter: [['list'], ['screenwright/reporter']]");
    expect(stdout).toMatch(/the voice was not fetched.*SCREENWRIGHT_OFFLINE/s);
    expect(stdout).toMatch(/npm install .*onnxruntime-node.*engine: 'kokoro', runtime: 'native'/);
    expect(project.read('.gitignore')).toBe('dist\r\n/screenwright-report/\r\n.screenwright\r\n');
    await project.run(['init', '--yaml', '--no-voice', '--url', 'http://localhost:8080/#home']);
    expect(parse(project.read('scenarios/demo.yaml')).steps[0]).toEqual({
      goto: 'http://localhost:8080/#home',
    });
    expect(await project.run(['validate', 'scenarios', '--strict'])).toMatchObject({ exitCode: 0 });
  });

  test('overwrites nothing', async () => {
    const files = {
      'screenwright.config.js': "module.exports = { voice: { engine: 'flite' } };",
      'scenarios/demo.ts': 'mine',
      '.gitignore': '.screenwright\nscreenwright-report\n',
    };
    const project = cliProject(files);
    expect((await project.run(['init'])).stdout).toContain('The voice flite:rms is ready');
    for (const [name, text] of Object.entries(files)) expect(project.read(name)).toBe(text);
    expect(fs.existsSync(project.path('screenwright.config.ts'))).toBe(false);
  });
});

describe('render', () => {
  test("needs no browser, and lays the flags over the reporter's options", async () => {
    const config =
      "export default { reporter: [['screenwright/reporter', { fps: 8, resolution: '640x360' }]] };";
    const project = withTake({ 'playwright.config.ts': config });
    const flags = [
      '--out',
      'out/b.webm',
      '--resolution',
      '128x128',
      '--no-voiceover',
      '--keep-temp',
      '--json',
    ];
    const { stdout, output } = await project.run(['render', 'a.take', ...flags], {
      SCREENWRIGHT_BROWSER: 'none',
    });
    expect(probe(project.path('out/b.webm')), output).toMatchObject({
      video: { codec: 'vp9', width: 128, fps: 8 },
    });
    const { videos, tempDir } = JSON.parse(stdout);
    expect(videos).toMatchObject([{ title: 'Pay', events: 3 }]);
    expect(fs.readdirSync(tempDir)).not.toEqual([]);
  });

  test('fails on a damaged take', async () => {
    const { exitCode, stderr } = await withTake({ 'a.take': take.subarray(0, 200) }).run([
      'render',
      'a.take',
    ]);
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('a.take')]);
  });
});

test('translate writes the file, reports what is missing, and render uses it', async () => {
  const project = withTake();
  expect((await project.run(['translate', 'a.take', '-l', 'de'])).stdout).toBe(
    'translations.json: 2 lines\n  de: 2 missing\n    One\n    Pay here.\n',
  );
  project.write({
    'translations.json': project
      .read('translations.json')
      .replace('"Pay here.": ""', '"Pay here.": "Hier zahlen."'),
  });
  const { stdout, exitCode } = await project.run(['translate', '.', '--strict', '--json']);
  expect([exitCode, JSON.parse(stdout).languages]).toEqual([
    1,
    [{ language: 'de', missing: ['One'], unused: [] }],
  ]);
  await project.run([
    'render',
    'a.take',
    '--translations',
    'translations.json',
    '--language',
    'de',
    '-o',
    'de.mp4',
  ]);
  expect(project.read('de.srt')).toContain('Hier zahlen.');
});

test('schema prints the shipped file, which judges as the reader does', async () => {
  const project = cliProject();
  const { stdout } = await project.run(['schema']);
  expect(stdout).toBe(fs.readFileSync(path.join(packedPackage, 'dist', 'scenario.schema.json'), 'utf8'));
  const ajv = new Ajv({ strictTypes: false, unicodeRegExp: true });
  const accepts = ajv.compile(JSON.parse(stdout));
  const good = [
    fs.readFileSync(path.join(repoRoot, 'scenarios', 'chase-a-payment.yaml'), 'utf8'),
    '[{ fill: A, value: 007 }, { wait: 1s }, { live: [{ click: { label: B, within: C }, zoom: 2 }] }]',
    '{ options: { cursor: true, voice: { speed: 1.2 } }, steps: [hold: 1] }',
  ];
  for (const text of good) expect(accepts(parse(text)), text).toBe(true);
  for (const text of [
    '[clik: A]',
    '[live: [wait: soon]]',
    '[fill: A]',
    '{ options: { fsp: 1 }, steps: [hold: 1] }',
  ])
    expect(accepts(parse(text)), text).toBe(false);

  const acceptsConfig = ajv.compile(JSON.parse((await project.run(['schema', 'config'])).stdout));
  expect([CHEAP, { voice: true }, { fps: 'many' }].map((one) => acceptsConfig(one))).toEqual([
    true,
    true,
    false,
  ]);
});

test('the examples of the guide for agents, and of the manual, are valid', async () => {
  const project = cliProject();
  const { stdout } = await project.run(['skill']);
  expect(stdout).toMatch(/validate.*compose.*storyboard/s);
  const manual = fs.readFileSync(path.join(repoRoot, 'docs', 'scenarios.md'), 'utf8');
  const blocks = [...(stdout + manual).matchAll(/```(ts|yaml)\n(.*?)```/gs)].filter(
    ([, kind, text]) => kind === 'yaml' || text.includes('export default'),
  );
  expect(blocks.length).toBeGreaterThan(3);
  project.write(
    Object.fromEntries([
      ['all/_sign-in.yaml', '- goto: /'],
      ...blocks.map(([, kind, text], index) => [`all/${index}.${kind}`, text]),
    ]),
  );
  const { exitCode, output } = await project.run(['validate', 'all']);
  expect(exitCode, output).toBe(0);
});

test('probe lists the controls as targets', async () => {
  const site = await servePages({
    '/': `<title>Shop</title><label>E-mail <input type="email"></label><a href="/cart">Cart: "2", or so</a>
      <button>Add</button><button disabled>Add</button><button data-testid="close"></button><button hidden>Secret</button>
      <iframe name="pay" srcdoc="<button>Pay</button>"></iframe>`,
  });
  const project = cliProject({
    'playwright.config.js': `module.exports = { use: { baseURL: '${site.url}' } };`,
  });
  const { stdout, output } = await project.run(['probe', '/', '--wait-for', 'iframe']).finally(site.close);
  const [head, ...lines] = stdout.trim().split('\n');
  expect(head, output).toBe(`# Shop (${site.url}/): 6 controls`);
  expect(lines.map((line) => parse(line))).toEqual([
    { role: 'textbox', name: 'E-mail' },
    { role: 'link', name: 'Cart: "2", or so' },
    { role: 'button', name: 'Add', nth: 0 },
    { role: 'button', name: 'Add', nth: 1 },
    { testId: 'close' },
    { role: 'button', name: 'Pay', frame: 'iframe[name="pay"]' },
  ]);
  expect(lines[3]).toMatch(/# disabled$/);
});

describe('doctor', () => {
  test('passes on this machine, with the config that init writes', async () => {
    const project = cliProject();
    await project.run(['init', '--no-voice']);
    const { stdout, exitCode } = await project.run(['doctor']);
    expect(exitCode, stdout).toBe(0);
    expect(stdout).toMatch(
      /✓ config +screenwright\.config\.ts.*✓ browser +Chromium \d+.*✓ ffmpeg.*✓ encoders.*voice.*'kokoro'.*fonts/s,
    );
  });

  test('starts the browser that the Playwright config names', async () => {
    const naming = (executablePath) =>
      `module.exports = { projects: [{ use: ${JSON.stringify({ launchOptions: { executablePath } })} }] };`;
    const project = cliProject({ 'playwright.config.js': naming(process.env.SCREENWRIGHT_BROWSER) });
    expect((await project.run(['doctor'], { SCREENWRIGHT_BROWSER: 'none' })).stdout).toMatch(/✓ browser/);
    project.write({ 'playwright.config.js': naming('gone') });
    expect((await project.run(['doctor'])).stdout).toMatch(
      /✘ browser +gone does not start.*Playwright config/s,
    );
  });

  test('warns when the commands have a browser and the tests have none', async () => {
    const project = cliProject({ 'playwright.config.js': `module.exports = { testDir: 'tests' };` });
    const { stdout, exitCode } = await project.run(['doctor', '--json'], {
      PLAYWRIGHT_BROWSERS_PATH: 'none',
    });
    expect(exitCode, stdout).toBe(0);
    expect(JSON.parse(stdout).checks.find(({ name }) => name === 'browser')).toMatchObject({
      status: 'warning',
      cure: expect.stringContaining(`executablePath to ${JSON.stringify(process.env.SCREENWRIGHT_BROWSER)}`),
    });
  });

  test('gives the cure for each fault', async () => {
    const config = { voice: { engine: 'elevenlabs', name: 'a' }, subtitles: { font: 'No Such Font' } };
    const env = { SCREENWRIGHT_BROWSER: 'none', SCREENWRIGHT_FFMPEG: 'none', ELEVENLABS_API_KEY: undefined };
    const { stdout, exitCode } = await cliProject({ 'screenwright.config.json': JSON.stringify(config) }).run(
      ['doctor', '--json'],
      env,
    );
    const said = Object.fromEntries(
      JSON.parse(stdout).checks.map(({ name, status, detail, cure }) => [
        name,
        `${status} ${detail} ${cure}`,
      ]),
    );
    expect(exitCode).toBe(1);
    expect(said.browser).toMatch(/^failed.*Set it to the path/);
    expect(said.ffmpeg).toMatch(/^failed.*Install ffmpeg/s);
    expect(said.voice).toMatch(/^failed.*ELEVENLABS_API_KEY/);
    expect(said.fonts).toMatch(/^warning.*"No Such Font" is not installed/s);
  });
});

test('the Node API renders with progress, and stops on its signal', async () => {
  const project = withTake({
    'main.mjs': `import { renderTake } from 'screenwright/node';
      const stages = new Set();
      const [video] = await renderTake({ take: 'a.take', out: 'a.mp4', onProgress: ({ stage }) => stages.add(stage) });
      const stopping = new AbortController();
      const onProgress = () => stopping.abort('enough');
      const reason = await renderTake({ take: 'a.take', out: 'b.mp4', signal: stopping.signal, onProgress }).catch(String);
      console.log(JSON.stringify({ video, stages: [...stages], reason }));`,
  });
  const { stdout, output } = await startNode(['main.mjs'], {
    cwd: project.dir,
    env: { SCREENWRIGHT_CACHE_DIR: scratchDir() },
  }).exited;
  const { video, stages, reason } = JSON.parse(stdout || output);
  expect(countFrames(video.file)).toBe(video.durationMs / 200);
  expect(stages).toEqual(expect.arrayContaining(['frames', 'finishing']));
  expect([reason, fs.existsSync(project.path('b.mp4'))]).toEqual(['enough', false]);
});
