/** The README, the tutorial and the whole specs of other pages, run with only what each page tells its reader to have. */
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readAudio } from '../support/media';
import { startNode } from '../support/process';
import { repoRoot, writeFiles } from '../support/scratch';
import { fileNamedBy, pages, samplesIn } from './pages';
import { readerProject } from './reader';

const blocks = (page: string, language: string) =>
  samplesIn(language)
    .filter(({ file }) => file === page)
    .map(({ code }) => code.trimEnd());

test("the README's first example makes a narrated video, offline and with no app", async () => {
  const { dir, run, videos } = await readerProject('README.md');
  await run(blocks('README.md', 'sh').find((block) => block.startsWith('npx playwright'))!);

  const [video] = videos();
  expect(video).toMatchObject({
    status: 'rendered',
    voice: 'flite:rms',
    actions: [{ kind: 'navigate' }, { kind: 'fill' }, { kind: 'click' }],
  });
  const folder = path.join(dir, 'screenwright-report');
  expect(readAudio(path.join(folder, video.file)).onsetMs(0)).toBeLessThan(video.narration[0].endMs);
  expect(fs.readdirSync(folder)).toEqual(expect.arrayContaining(['index.html', 'say-hello.srt']));
  expect(pages[0].prose).toContain(`\`screenwright-report/${video.file}\``);
});

test("the tutorial's commands work in order, and give what it says the reader will see", async () => {
  const page = 'docs/tutorial.md';
  const { dir, run, read, videos } = await readerProject(page);
  // Of the clone that the page asks for, with no install and no build.
  for (const folder of ['examples', 'assets'])
    fs.cpSync(path.join(repoRoot, folder), path.join(dir, '../screenwright', folder), { recursive: true });

  // The suite's set-up has installed the package.
  const [install, ...commands] = blocks(page, 'sh').join('\n').split('\n');
  expect(install).toMatch(/^npm install /);
  let output = '';
  for (const command of commands) output += await run(command);

  // A video's length depends on the voice, which is the built-in one here.
  const anyLength = (text: string) => text.replace(/\([\d.]+ s\)/g, '');
  const [printed, summary] = blocks(page, 'text');
  for (const line of printed.split('\n')) expect(anyLength(output)).toContain(anyLength(line));
  expect(read('screenwright-report/summary.md')).toContain(summary);

  const titles = [...read('tests/invoice.spec.ts').matchAll(/test\.step\('(.+?)'/g)].map(
    ([, title]) => title,
  );
  const [video] = videos();
  expect(video.scenes.map(({ title }) => title)).toEqual(titles);
  expect(video.narration.map(({ text }) => text.replace(/\.$/, ''))).toEqual(titles);
  expect(readAudio(path.join(dir, 'short.mp4')).onsetMs(0)).toBeLessThan(video.narration[0].endMs);
  expect(read('screenwright-report/send-an-invoice.guide.md')).toContain('Lumen Field');

  const { prose } = pages.find(({ file }) => file === page)!;
  const named = [...prose.matchAll(/`(screenwright-report\/[^`]*)`/g)].map(([, file]) => file);
  expect(named.length).toBeGreaterThan(4);
  expect(named.filter((file) => !fs.existsSync(path.join(dir, file)))).toEqual([]);
  expect(read('.github/workflows/videos.yml')).toMatch(/^name: Videos$/m);
  expect(read('.github/workflows/videos-comment.yml')).toContain('workflows: [Videos]');
});

const relative = samplesIn('ts').filter(({ code }) => /(goto|navigate)\('\//.test(code));

test.each(relative)('the page of the relative address at $place says that it needs a baseURL', ({ file }) => {
  expect(pages.find((page) => page.file === file)!.text).toContain('baseURL');
});

test('the whole specs of other pages pass on the example app, with the baseURL that they ask for', async () => {
  const specs = relative.filter(({ code }) => /^import .*\btest\b/m.test(code) && !fileNamedBy(code));
  expect(specs.length).toBeGreaterThan(1);
  const { dir, run } = await readerProject();
  const server = startNode(['examples/server.mjs'], { cwd: repoRoot, env: { EXAMPLE_PORT: '0' } });
  try {
    const [baseURL] = /http:\S+/.exec(await server.waitForOutput('\n'))!;
    writeFiles(dir, {
      'playwright.config.ts': `export default ${JSON.stringify({ use: { baseURL } })};`,
      ...Object.fromEntries(specs.map(({ place, code }) => [`${place.replace(/\W/g, '-')}.spec.ts`, code])),
    });
    expect(await run('npx playwright test')).toContain(`${specs.length} passed`);
  } finally {
    server.kill();
  }
});
