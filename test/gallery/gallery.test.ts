import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, expect as eventually } from '@playwright/test';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { galleryHtml } from '../../src/report/gallery';
import { manifestSchema } from '../../src/report/manifest';
import { ffmpeg } from '../support/media';
import { runProject } from '../support/project';
import { scratchDir, writeFiles } from '../support/scratch';

const MARKUP = '</title></script><img src=x onerror="document.title=1"> & <b>"bold"</b>';
const ODD_NAME = "50% #1 & 'é'";
const dir = path.join(scratchDir(), 'an artifact #1');

function entry(title, name, more = {}) {
  return {
    title,
    status: 'rendered',
    changed: true,
    output: 'default',
    source: { id: title, name, spec: 'demo.spec.ts' },
    file: `${name}.webm`,
    subtitles: [`${name}.srt`],
    poster: `${name}.png`,
    width: 160,
    height: 90,
    fps: 5,
    durationMs: 60_000,
    scenes: [
      { title: 'Start', startMs: 0 },
      { title: 'Finish', startMs: 40_000 },
    ],
    narration: [
      { text: 'Here it begins.', startMs: 20_000, endMs: 30_000 },
      { text: 'Finish.', startMs: 40_400, endMs: 42_000 },
    ],
    captions: [{ text: 'Finish', startMs: 40_400, endMs: 42_000 }],
    actions: [],
    warnings: [],
    timings: { recordMs: 0, voiceMs: 0, renderMs: 0 },
    hashes: { input: '', machine: '', files: '' },
    ...more,
  };
}

const absent = (title, status, reason) => ({
  title,
  status,
  reason,
  changed: false,
  output: 'default',
  source: { id: `${title} ${status}`, name: status },
});

const line = { text: MARKUP, startMs: 0, endMs: 9000 };
const videos = [
  entry('Send an invoice', 'send'),
  entry('Send an invoice', 'send-de', { language: 'de' }),
  entry(MARKUP, ODD_NAME, {
    scenes: [{ title: `1 ${MARKUP}`, startMs: 0 }],
    narration: [line],
    captions: [],
    warnings: [MARKUP],
  }),
  entry('Old', 'gone', { status: 'skipped', reason: 'The test timed out.', poster: undefined }),
  absent(MARKUP, 'failed', `\x1b[31m${MARKUP}\x1b[39m`),
];

let browser: Browser;

beforeAll(async () => {
  writeFiles(dir, {
    'index.html': galleryHtml(manifestSchema.parse({ version: 1, videos })),
    'empty.html': galleryHtml({ version: 1, videos: [] }),
    'send.srt': 'Subtitles',
  });
  const [video, poster] = ['send.webm', 'send.png'].map((name) => path.join(dir, name));
  ffmpeg([
    '-f',
    'lavfi',
    '-i',
    'color=teal:s=160x90:r=5:d=60',
    '-deadline',
    'realtime',
    video,
    '-frames:v',
    '1',
    poster,
  ]);
  for (const name of ['send-de', ODD_NAME]) {
    fs.copyFileSync(video, path.join(dir, `${name}.webm`));
    fs.copyFileSync(poster, path.join(dir, `${name}.png`));
  }
  browser = await chromium.launch({ executablePath: process.env.SCREENWRIGHT_BROWSER });
});

afterAll(() => browser.close());

async function open(options = {}, file = 'index.html') {
  const context = await browser.newContext({ offline: true, ...options });
  onTestFinished(() => context.close());
  const page = await context.newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => /^(file|data|blob):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(path.resolve(dir, file)).href);
  const film = page.getByRole('article');
  const video = film.locator('video');
  const seconds = () => video.evaluate((element) => element.currentTime);
  const tabTo = async (target) => {
    for (let presses = 0; presses < 60; presses++) {
      await page.keyboard.press('Tab');
      if (await target.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error(`Tab never reaches ${target}`);
  };
  return { page, faults, film, video, seconds, tabTo };
}

const waiting = eventually.configure({ timeout: 30_000 });

test('from disk and offline, chapters and transcript move the player and follow it', async () => {
  const { film, video, seconds, faults } = await open();
  await film.getByRole('button', { name: '0:40 Finish' }).click();
  await waiting.poll(seconds).toBeGreaterThan(40.1);
  await film.getByRole('button', { name: '0:20 Here it begins.' }).click();
  await waiting(film.locator('.outline [aria-current]')).toHaveText(['0:00 Start', '0:20 Here it begins.']);
  expect(await seconds()).toBeLessThan(40);
  expect(await video.evaluate((element) => element.textTracks[0].cues[0].text)).toBe('Here it begins.');
  expect(faults).toEqual([]);
});

test('a click on the poster plays, and a second one pauses', async () => {
  const { video } = await open();
  const position = { x: 20, y: 20 };
  await video.click({ position });
  await waiting(video).toHaveJSProperty('controls', true);
  await waiting.poll(() => video.evaluate((element) => element.currentTime)).toBeGreaterThan(0.5);
  await video.click({ position });
  await waiting(video).toHaveJSProperty('paused', true);
});

test('markup stays text, and odd file names still play', async () => {
  const { page, film, video, faults } = await open();
  const card = page.getByRole('link', { name: MARKUP });
  await card.click();
  await waiting(film.getByRole('heading', { level: 2 })).toHaveText(MARKUP);
  expect(await page.title()).toBe(`${MARKUP} · Screenwright videos`);
  expect(await film.locator('.outline span, .note li').allTextContents()).toEqual([
    `1 ${MARKUP}`,
    MARKUP,
    MARKUP,
  ]);
  await waiting(video).toHaveJSProperty('videoWidth', 160);
  await waiting(card.locator('img')).toHaveJSProperty('naturalWidth', 160);
  const caption = await video.evaluate((element) => element.textTracks[0].cues[0].getCueAsHTML().textContent);
  expect(caption).toBe(MARKUP);
  expect(await page.locator('b, [onerror]').count()).toBe(0);
  await page.reload();
  await waiting(film.getByRole('heading', { level: 2 })).toHaveText(MARKUP);
  expect(faults).toEqual([]);
});

test('the keyboard reaches versions, chapters, downloads and other videos, with a visible focus', async () => {
  const { page, film, video, seconds, tabTo } = await open();
  const choose = async (target) => {
    await tabTo(target);
    await waiting(target).toHaveCSS('outline-style', 'solid');
    await page.keyboard.press('Enter');
  };
  await choose(film.getByRole('link', { name: 'German' }));
  await waiting(video).toHaveAttribute('src', 'send-de.webm');
  await choose(film.getByRole('button', { name: 'Play' }));
  await waiting(video).toBeFocused();
  await waiting.poll(seconds).toBeGreaterThan(0);
  await page.keyboard.press('Space');
  await waiting(video).toHaveJSProperty('paused', true);
  await choose(film.getByRole('button', { name: 'Finish' }));
  await waiting.poll(seconds).toBeGreaterThan(40);
  await tabTo(film.getByRole('link', { name: 'SRT' }));
  await choose(page.getByRole('link', { name: MARKUP }));
  await waiting(film.getByRole('heading', { name: MARKUP })).toBeFocused();
  expect(await page.locator('video').evaluateAll((all) => all.every((each) => each.paused))).toBe(true);
  await page.goBack();
  await waiting(video).toHaveAttribute('src', 'send-de.webm');
});

test('a download link gives the file, and leaves the gallery open', async () => {
  const { page, film } = await open();
  const [download] = await Promise.all([
    page.waitForEvent('download', { timeout: 20_000 }),
    film.getByRole('link', { name: 'SRT' }).click(),
  ]);
  expect(fs.readFileSync(await download.path(), 'utf8')).toBe('Subtitles');
  const [tab] = await Promise.all([
    page.context().waitForEvent('page'),
    film.getByRole('link', { name: 'Poster' }).click(),
  ]);
  await tab.waitForURL(/send\.png$/);
  expect(page.url()).toMatch(/index\.html$/);
});

test('each missing video has its reason', async () => {
  const { page, film } = await open();
  expect(await page.locator('#not-filmed .reason').allTextContents()).toEqual([
    'The test timed out.',
    MARKUP,
  ]);
  await page.getByRole('link', { name: /Old/ }).click();
  await waiting(film).toContainText('This video is from an earlier run.');
  await waiting(film.getByRole('alert')).toContainText('Unpack the whole folder');
});

test.each([
  ['light', 1280],
  ['dark', 360],
])('in %s at %i px, all text has a contrast of 4.5 and nothing overflows', async (colorScheme, width) => {
  const { page, film } = await open({ colorScheme, viewport: { width, height: 800 } });
  await page.getByRole('link', { name: MARKUP }).click();
  await waiting(film.getByRole('heading', { level: 2 })).toHaveText(MARKUP);
  await film.locator('.line').click();
  const seen = await page.evaluate(() => {
    const channelsOf = (color) => color.match(/[\d.]+/g).map(Number);
    const luminanceOf = (color) =>
      [0.2126, 0.7152, 0.0722].reduce(
        (sum, weight, at) => sum + weight * ((channelsOf(color)[at] / 255 + 0.055) / 1.055) ** 2.4,
        0.05,
      );
    const groundOf = (element) => {
      const { backgroundColor } = getComputedStyle(element);
      return channelsOf(backgroundColor)[3] === 0 ? groundOf(element.parentElement) : backgroundColor;
    };
    const faint = [...document.body.querySelectorAll('*')]
      .filter((element) => element.checkVisibility())
      .filter((element) => [...element.childNodes].some((node) => node.nodeValue?.trim()))
      .filter((element) => {
        const pair = [getComputedStyle(element).color, groundOf(element)].map(luminanceOf);
        return Math.max(...pair) / Math.min(...pair) < 4.5;
      });
    return {
      faint: faint.map((element) => element.outerHTML),
      isDark: luminanceOf(groundOf(document.body)) < 0.2,
      width: document.documentElement.scrollWidth,
    };
  });
  expect(seen).toEqual({ faint: [], isDark: colorScheme === 'dark', width });
});

test('without scripts, every video is on the page', async () => {
  const { film } = await open({ javaScriptEnabled: false });
  expect(await film.count()).toBe(4);
});

test('an empty run says how to get a video', async () => {
  const { page, faults } = await open({}, 'empty.html');
  await waiting(page.getByRole('main')).toContainText('has the tag @demo');
  expect(faults).toEqual([]);
});

test('the gallery of a real run plays its video after the folder has moved', async () => {
  const spec = `
    import { test } from 'screenwright';
    test(${JSON.stringify(MARKUP)}, async ({ page, sw }) => {
      await page.setContent('<h1>Hello</h1>');
      await sw.scene('Greeting');
      await sw.narrate('Hello there.');
      await sw.caption('Greeting');
      await sw.caption('Shown, not said.');
    });`;
  const options = { voice: false, resolution: '320x180', fps: 10, format: 'webm', cache: false };
  const run = await runProject({ 'a.spec.ts': spec }, { options });
  const moved = path.join(scratchDir(), 'artifact');
  fs.renameSync(run.outputDir, moved);

  const { film, seconds, faults } = await open({}, path.join(moved, 'index.html'));
  await waiting(film.getByRole('heading', { level: 2 })).toHaveText(MARKUP);
  await waiting(film.locator('.outline span')).toHaveText(['Greeting', 'Hello there.', 'Shown, not said.']);
  await film.getByRole('button', { name: 'Hello there.' }).click();
  await waiting.poll(seconds).toBeGreaterThan(run.video().narration[0].startMs / 1000 + 0.1);
  const links = await film.locator('.download').evaluateAll((all) => all.map((link) => link.href));
  expect(links.map((link) => fs.existsSync(new URL(link)))).toEqual(Array(7).fill(true));
  expect(faults).toEqual([]);
});
