import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Frame, Rgb } from '../support/frame';
import { frameAt, framesAt, readAudio, readFrames } from '../support/media';
import { createProject, type Run } from '../support/project';
import { servePages } from '../support/server';

const PAPER: Rgb = [0x14, 0x16, 0x2b];
const NOTE: Rgb = [0x5a, 0x50, 0xec];
const APP: Rgb = [0, 160, 80];
const MASKED = 'sk_live_51';

const SPEC = `
import { test, expect } from 'screenwright';

const editorOf = (browser) => browser.contexts().at(-1).pages()[0];
const report = async (browser) => console.log(JSON.stringify(await editorOf(browser).evaluate(() => ({
  files: monaco.editor.getModels().map((model) => [model.getLanguageId(), model.getValue()]),
  fonts: [...document.fonts].filter((font) => font.status === 'loaded').map((font) => font.family),
  origins: [...new Set(performance.getEntriesByType('resource').map(({ name }) => new URL(name).origin))],
  tabs: [...document.querySelectorAll('nav')].map((nav) => [...nav.children].map((tab) => tab.textContent)),
  markup: document.querySelectorAll('img').length,
}))));
const lines = (count) => Array.from({ length: count }, (_, i) => i === 50 ? '// ' + '█'.repeat(20) : 'step(' + i + ');').join('\\n');

test('edits', async ({ sw, browser }) => {
  await sw.offCamera(() => sw.code([
    { open: 'a.ts' },
    { type: 'interface User {\\nid: number;\\n}\\n' },
    { type: 'if (a) {\\n    b("(", [\\n  1]);\\n}\\n', typing: { typos: 0.5 } },
    { type: 'class A {' }, { press: 'Enter' }, { type: 'x = 1;' }, { press: 'Enter' }, { press: 'Backspace' }, { type: '}' },
    { open: 'b.py', from: 'windows.py' },
    { select: { text: 'one', nth: 1 } }, { type: 'två' },
    { move: 1 }, { press: 'Delete', times: 2 }, { press: 'Tab' },
    { move: 'end' }, { paste: '  pasted(\\n x' },
    { split: 'right' }, { open: '<img src=x>', language: 'json', text: '{}' },
    { annotate: '<img src=x>' },
    { focus: 'a.ts' }, { type: '!' },
    { select: '2:3-2:5' }, { paste: 'key' },
    { split: 'down' },
  ]));
  await sw.code([{ move: 99 }]);
  await report(browser);
});

test('looks', async ({ sw }) => {
  const shot = async (title, ...steps) => {
    await sw.code(steps);
    await sw.scene(title);
    await sw.hold(300);
  };
  await shot('plain', { open: 'a.ts', text: lines(60) });
  await shot('highlighted', { highlight: 2 });
  await shot('annotated', { annotate: 'Note', duration: 0 });
  await shot('selected', { highlight: false }, { select: '3-4' });
  await shot('scrolled', { scroll: 51 });
  await shot('zoomed', { zoom: { text: '█'.repeat(20) }, level: 2 }, { hold: 300 });
  await shot('split', { hold: 1000 }, { zoom: false }, { split: 'right' });
  await shot('whole', { split: false });
  await sw.code([], { theme: 'dracula' });
  await shot('themed');
});

test.describe(() => {
  test.use({ screenwright: { sound: { keys: true } } });
  test('typing', async ({ sw }) => {
    await sw.code([{ open: 'a.txt' }, { type: '█'.repeat(10) }, { type: '█'.repeat(10) }], { typing: { mode: 'machine', speed: 200 } });
  });
});

test('mixed', async ({ page, context, sw }) => {
  const heard = [];
  await page.goto('/');
  await page.locator('input').fill('kept');
  context.on('request', (request) => heard.push(request.url())).on('page', () => heard.push('page'));
  await page.evaluate(() => {
    window.heard = [];
    for (const type of ['blur', 'resize', 'keydown', 'mousemove', 'visibilitychange']) addEventListener(type, () => window.heard.push(type), true);
    setTimeout(() => window.heard.push('timer'), 2500);
  });
  await sw.mask('text=${MASKED}');
  await sw.code([{ open: 'a.txt', text: '${MASKED}\\n' }, { type: 'abcde', typing: { speed: 60 } }, { narrate: 'Code.' }]);
  expect([...heard, ...await page.evaluate(() => window.heard)]).toEqual([]);
  await sw.scene('app');
  await sw.wait(600);
  await expect(page.locator('input')).toHaveValue('kept');
  await expect(page.locator('input')).toBeFocused();
  await sw.code([{ hold: 200 }]);
});

test('nowhere', ({ sw }) => sw.code([{ open: 'a.ts' }, { highlight: { text: 'closed' } }]));

test('wrong calls', async ({ sw }) => {
  for (const call of [
    ['type'], [[{ tpye: 'a' }]], [[{ type: 'a' }]], [[{ open: 'a', txet: '' }]], [[{ open: 'a', from: 'gone.ts' }]],
    [[{ open: 'b' }, { move: '0:1' }]], [[{ focus: 'c' }]], [[], { typing: { mode: 'humane' } }],
  ]) await sw.code(...call).catch((error) => console.log(JSON.stringify(error.message)));
});
`;

let server;
let project: ReturnType<typeof createProject>;
let run: Run;
const printed = (from: Run, title: string) =>
  from.test(title).stdout.flatMap(({ text }) => text.trim().split('\n').map(JSON.parse));

beforeAll(async () => {
  server = await servePages({ '/': `<body style="background: rgb(${APP})"><input>` });
  project = createProject(
    { 'code.spec.js': SPEC, 'windows.py': Buffer.from('\ufeff##one = 1\r\nprint(one)\r\n', 'utf16le') },
    {
      use: { baseURL: server.url, deviceScaleFactor: 1 },
      options: {
        fps: 10,
        quality: 'lossless',
        frame: false,
        cursor: false,
        voice: false,
        cache: false,
        poster: false,
        storyboard: false,
      },
    },
  );
  run = await project.run();
  expect(
    run.tests.map(({ status }) => status),
    run.output,
  ).toEqual(Array(6).fill('passed'));
});
afterAll(() => server.close());

describe('the editor', () => {
  test('holds what was typed, pasted and deleted', () => {
    expect(printed(run, 'edits')[0].files).toEqual([
      [
        'typescript',
        'interface User {\n  key: number;\n}\nif (a) {\n    b("(", [\n  1]);\n}\nclass A {\n  x = 1;\n}!',
      ],
      ['python', '  one = 1\nprint(två)\n  pasted(\n x'],
      ['json', '{}'],
    ]);
  });

  test('comes from disk with its fonts, and keeps text as text', () => {
    const [{ fonts, origins, tabs, markup }] = printed(run, 'edits');
    expect(fonts.join()).toContain('JetBrains Mono');
    expect(origins).toEqual(['https://code.invalid']);
    expect(tabs).toEqual([['a.ts', 'b.py'], ['<img src=x>']]);
    expect(markup).toBe(0);
  });

  test('warns of a line past the end, and gives no video when a text is not there', () => {
    expect(run.video('edits').warnings.join()).toContain('99 is past the end of <img src=x>');
    expect(run.video('nowhere').status).toBe('failed');
    expect(run.video('nowhere').reason).toContain('{"text":"closed"} matches nothing in a.ts');
  });
});

describe('the video', () => {
  const CODE = { x: 0, y: 30, width: 640, height: 330 };
  const rowOf = (line: number) => ({ x: 40, y: 40 + (line - 1) * 19 + 2, width: 80, height: 15 });
  const bright = (frame: Frame, box) => frame.find(([, , blue]) => blue > 170, box)?.count ?? 0;
  const blocks = (frame: Frame, box = CODE) => frame.findColor([0x7e, 0x86, 0xb8], 14, box);
  let shots: Record<string, Frame>;

  beforeAll(() => {
    const { path, scenes } = run.video('looks');
    const frames = framesAt(
      path,
      scenes.map(({ startMs }) => startMs + 100),
    );
    shots = Object.fromEntries(scenes.map(({ title }, index) => [title, frames[index]]));
  });

  test('opens on coloured code', () => {
    const first = frameAt(run.video('looks').path, 0);
    expect(first.findColor(PAPER, 4)!.count).toBeGreaterThan(640 * 360 * 0.8);
    expect(first.find(([red, , blue]) => blue > 170 && blue - red > 60, CODE)!.count).toBeGreaterThan(100);
  });

  test('dims all but a highlight, and puts a note beside it', () => {
    expect(bright(shots.plain, rowOf(5))).toBeGreaterThan(10);
    expect(bright(shots.highlighted, rowOf(5))).toBe(0);
    expect(bright(shots.highlighted, rowOf(2))).toBeGreaterThan(10);
    expect(shots.highlighted.findColor(NOTE, 12)?.count ?? 0).toBeLessThan(20);
    const note = shots.annotated.findColor(NOTE, 12, { ...CODE, x: 20 })!;
    expect(note.count).toBeGreaterThan(400);
    expect(Math.abs(note.y - rowOf(2).y)).toBeLessThan(40);
  });

  test('shows a selection, a scroll, a close-up, a split and a theme', () => {
    const selected = shots.selected.findChange(shots.plain, 30, { ...CODE, x: 40 })!;
    expect(Math.abs(selected.y - rowOf(3).y)).toBeLessThan(4);
    expect(Math.abs(selected.height - 38)).toBeLessThan(4);

    const wide = (frame: Frame, box?) => (blocks(frame, box)?.count ?? 0) > 1000;
    expect([shots.plain, shots.scrolled].map((frame) => wide(frame))).toEqual([false, true]);
    expect(blocks(shots.zoomed)!.count / blocks(shots.scrolled)!.count).toBeGreaterThan(3);
    const right = { ...CODE, x: 320 };
    expect([shots.scrolled, shots.split, shots.whole].map((frame) => wide(frame, right))).toEqual([
      false,
      true,
      false,
    ]);
    expect(shots.themed.findColor([0x28, 0x2a, 0x36], 4)!.count).toBeGreaterThan(640 * 360 * 0.8);
  });

  test('types at the stated speed, however long that takes, with a sound for each key', () => {
    const { path, actions } = run.video('typing');
    const line = { x: 40, y: 48, width: 600, height: 2 };
    const widths = readFrames(path).map((frame) => frame.find(([red]) => red > 190, line)?.width ?? 0);
    const first = widths.findIndex((width) => width > 0);
    const keysAt = (frameIndex: number) => Math.round(widths[first + frameIndex] / 7.2);
    // 200 keys a minute is one in three frames.
    expect([0, 2, 3, 27, 30, 56, 57].map(keysAt)).toEqual([1, 1, 2, 10, 11, 19, 20]);
    expect(actions.map(({ kind }) => kind)).toEqual(['type']);

    const sound = readAudio(path);
    for (const key of [0, 7, 19]) {
      const atMs = first * 100 + key * 300;
      expect(sound.rms(atMs, atMs + 60)).toBeGreaterThan(5 * sound.rms(atMs + 200, atMs + 280));
    }
  });

  test('goes from the app to the code and back, and a mask holds there too', () => {
    const { path, scenes, narration, durationMs } = run.video('mixed');
    const frames = framesAt(path, [
      0,
      narration[0].startMs + 200,
      scenes.at(-1).startMs + 700,
      durationMs - 200,
    ]);
    const isApp = (frame: Frame) => (frame.findColor(APP, 8)?.count ?? 0) > 100_000;
    expect(frames.map(isApp)).toEqual([true, false, true, false]);
    expect(bright(frames[1], rowOf(2))).toBeGreaterThan(10);
    // Inside the mask's round corners.
    const secret = { ...rowOf(1), x: 46, width: 60 };
    expect(frames[1].findColor(frames[1].pixel(70, 50), 12, secret)!.count).toBe(
      secret.width * secret.height,
    );
  });
});

test('a wrong call is refused in the same words whether or not the test is recorded', async () => {
  const messages = printed(run, 'wrong calls');
  expect(messages).toEqual(
    [
      'the steps must be a list',
      'step 1 has "tpye", which is not a step. Did you mean "type"?',
      'step 1 needs a file to type in',
      'Did you mean "text"?',
      'gone.ts is missing',
      'move must be a place such as 3',
      'must be an open file (a, b)',
      'Did you mean "human"?',
    ].map((words) => expect.stringContaining(words)),
  );
  const unrecorded = await project.run({ options: false, args: ['-g', 'wrong calls|nowhere'] });
  expect(unrecorded.exitCode).toBe(0);
  expect(printed(unrecorded, 'wrong calls')).toEqual(messages);
});
