import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { chromium } from 'playwright';
import { expect, test } from 'vitest';
import { copyDocuments } from '../../src/compose/write-documents';
import { writeTranslationFile } from '../../src/compose/write-translation-file';
import { OutputFolder } from '../../src/report/folder';
import { ownFile } from '../../src/report/manifest';
import { joinTakes } from '../../src/take/join';
import { openTake } from '../../src/take/reader';
import { render, renderAll } from '../compose/render';
import { replayProject, WAYS } from '../reporter/replay';
import { repoRoot, scratchDir, writeFiles } from '../support/scratch';
import { BUTTON, click, png, say, scene, show, writeTake } from '../support/takes';
import { PARSERS } from './parsers';

const SMALL = { resolution: '160x90', fps: 5, guide: true };
const button = (name: string, x = BUTTON.x) => ({ ...click, role: 'button', name, target: { ...BUTTON, x } });
const read = (...segments: string[]) => fs.readFileSync(path.join(...segments), 'utf8');
const stamp = (file: string) => [file, fs.statSync(file).ino, fs.statSync(file).mtimeMs];

function takeWithStills(names: string[], more: any[] = []) {
  const stills: any[] = [];
  const events = (addBlob) => {
    stills.push(...names.map((name) => ({ name, image: addBlob(png('#ff0000')) })));
    return [button('Save'), ...more];
  };
  return writeTake({ events, index: { stills } });
}

test.each(WAYS)('a run lists its stills and guide, and the gallery links to them: $way', async ({ run }) => {
  const project = replayProject(
    {
      'a.take': fs.readFileSync(takeWithStills(['a #1'])),
      'a.spec.js': `test('A', () => replay('a.take'));`,
    },
    { options: { guide: true } },
  );
  const { outputDir, video } = await run(project);
  expect(video().stills).toEqual([{ name: 'a #1', file: 'a.stills/a #1.png' }]);
  expect(video().guide).toEqual({ markdown: 'a.guide.md', html: 'a.guide.html' });
  expect(fs.readFileSync(path.join(outputDir, 'a.stills/a #1.png'))).toEqual(png('#ff0000'));
  for (const link of ['a.stills/a%20%231.png', 'a.guide.html'])
    expect(read(outputDir, 'index.html')).toContain(`href="${link}"`);
});

test('a reused video gets its guide, and only our own files are removed', async () => {
  const project = replayProject({
    'a.take': fs.readFileSync(takeWithStills(['one'])),
    'a.spec.js': `test('A', () => replay('a.take'));`,
  });
  const { outputDir } = await project.run();
  fs.rmSync(path.join(outputDir, 'a.stills/one.png'));
  writeFiles(outputDir, { 'a.stills/mine.png': 'mine' });
  const entry = (await project.run({ options: { guide: true } })).video();
  expect(entry.status).toBe('cached');
  for (const file of ['a.stills/one.png', 'a.guide.md', ...entry.guidePictures])
    expect(fs.existsSync(path.join(outputDir, file))).toBe(true);

  await new OutputFolder(outputDir).finish([]);
  expect(
    fs
      .readdirSync(outputDir, { recursive: true })
      .filter((name) => /stills|guide/.test(String(name)))
      .sort(),
  ).toEqual(['a.stills', path.join('a.stills', 'mine.png')]);
});

test('no manifest, link or take leads out of the folder', async () => {
  for (const name of [
    '../a.stills/b.png',
    'a.stills/../b.png',
    'a/b.png',
    'a.stills/b/c.png',
    'a.guide/b.txt',
    '/a.guide/b.png',
  ])
    expect(ownFile.safeParse(name).success, name).toBe(false);
  const [dir, other] = [scratchDir(), scratchDir()];
  const entry = {
    title: 'A',
    status: 'cached',
    changed: false,
    output: 'default',
    source: { id: 'a', name: 'a' },
    stills: [{ name: 'b', file: 'a.stills/b.png' }],
  };
  writeFiles(other, { 'b.png': 'mine' });
  writeFiles(dir, { 'manifest.json': JSON.stringify({ version: 1, videos: [entry] }) });
  fs.symlinkSync(other, path.join(dir, 'a.stills'), 'junction');
  const folder = new OutputFolder(dir);
  expect(() => folder.write([{ name: 'a.stills/b.png', content: 'new' }])).toThrow(
    'not a file that Screenwright wrote',
  );
  await folder.finish([]);
  expect(read(other, 'b.png')).toBe('mine');
  expect(() => openTake(takeWithStills(['../b']))).toThrow('must be a file name');
});

test('a joined take has every still, and refuses a name that two tests share', () => {
  const joined = path.join(scratchDir(), 'joined.take');
  joinTakes([takeWithStills(['a']), takeWithStills(['b'])], 'All', joined);
  const { take, close } = openTake(joined);
  close();
  expect(take.stills?.map(({ name }) => name)).toEqual(['a', 'b']);
  expect(() => joinTakes([takeWithStills(['a']), takeWithStills(['A'])], 'All', joined)).toThrow(
    'sw.still: the name "A" must be used only once',
  );
});

test('the target is marked, and another step leaves the other pictures alone', async () => {
  const out = path.join(scratchDir(), 'a (1).mp4');
  const options = { ...SMALL, brand: { color: '#ff0000' } };
  const first = await render(writeTake({ events: [button('One'), button('Two', 20)] }), options, { out });
  const context = createCanvas(640, 360).getContext('2d');
  context.drawImage(await loadImage(first.guidePictures[0]), 0, 0);
  const pixel = (x, y) => [...context.getImageData(2 * x, 2 * y, 1, 1).data].slice(0, 3);
  expect([pixel(220, 58), pixel(220, 70)]).toEqual([
    [255, 0, 0],
    [0x20, 0x60, 0xc0],
  ]);

  const kept = stamp(first.guidePictures[0]);
  const second = await render(
    writeTake({ events: [button('One', 90), button('New', 50), button('One')] }),
    options,
    { out },
  );
  expect(stamp(second.guidePictures[2])).toEqual(kept);
  expect(fs.existsSync(first.guidePictures[1])).toBe(false);

  // `compose` gives the files another name.
  const inFolder = (file) => path.relative(path.dirname(out), file).replaceAll('\\', '/');
  const listed = {
    guide: { markdown: inFolder(second.guide.markdown), html: inFolder(second.guide.html) },
    guidePictures: second.guidePictures.map(inFolder),
  };
  const to = path.join(scratchDir(), 'b #2');
  const copied = copyDocuments(listed, out.slice(0, -4), to);
  const links = [...PARSERS.GitHub(read(`${to}.guide.md`)).matchAll(/<img src="(.*?)" alt="Click /g)];
  expect(links.map(([, link]) => path.join(to, '..', decodeURIComponent(link)))).toEqual(
    copied.guidePictures,
  );
  expect(read(`${to}.guide.html`)).toContain('href="b%20%232.mp4#t=');
});

test('a take of the first release gives a guide', async () => {
  const video = await render(path.join(repoRoot, 'test/release/output/takes/place-an-order.take'), SMALL);
  expect(read(video.guide.markdown)).toMatch(
    /## Ordering\n\n\*\*2\.\*\* Place the order\.\n\nClick the marked spot\.\n\n!\[/,
  );
});

test('the page works offline, by keyboard, in dark and in print, and in another language', async () => {
  const name = '<img src=x> & {x}';
  const take = writeTake({
    title: 'Pay',
    colors: ['#ffffff', '#00ff00'],
    events: [
      scene('Start'),
      say('</p><script>1</script>'),
      { ...click, kind: 'fill', role: 'textbox', name: 'Note', value: name },
      scene('End'),
      button('Save'),
      show(1, 'result'),
    ],
    options: { guide: true },
  });
  const translations = path.join(scratchDir(), 'words.json');
  const { missing } = writeTranslationFile({ takes: [take], file: translations, languages: ['he'] })
    .languages[0];
  expect(missing).toEqual(
    expect.arrayContaining(['Pay', 'Click {name}.', 'The result:', 'Watch from {time}']),
  );
  const words = JSON.parse(read(translations));
  Object.assign(words.he, { Pay: 'תשלום', Start: 'התחלה', 'Click {name}.': 'לחצו על {name}.' });
  fs.writeFileSync(translations, JSON.stringify(words));
  const [video, hebrew] = await renderAll(take, { ...SMALL, translations });
  expect(read(hebrew.guide.markdown)).toMatch(/^# תשלום\n\n## התחלה.*לחצו על \*\*Save\*\*/s);

  const browser = await chromium.launch({ executablePath: process.env.SCREENWRIGHT_BROWSER });
  try {
    const page = await browser.newPage();
    const requests: string[] = [];
    page.on('request', (request) => requests.push(request.url()));
    const url = pathToFileURL(video.guide.html).href;
    await page.goto(url);
    expect(requests).toEqual([url]);
    expect(await page.locator('.lead, code').allTextContents()).toEqual(['</p><script>1</script>', name]);
    const images = await page
      .locator('main img')
      .evaluateAll((all: HTMLImageElement[]) =>
        all.map((image) => image.naturalWidth > 0 && image.alt !== ''),
      );
    expect(images).toEqual([true, true, true]);

    const links: string[] = [];
    for (let stop = 0; stop < 5; stop++) {
      await page.keyboard.press('Tab');
      links.push((await page.locator(':focus').getAttribute('href')) as string);
    }
    expect(links.map((link) => link.replace(/=.*/, ''))).toEqual([
      'video.mp4',
      '#part-1',
      '#part-2',
      'video.mp4#t',
      'video.mp4#t',
    ]);
    const leadMs = video.actions[1].atMs - Number(links[4].split('=')[1]) * 1000;
    expect(leadMs).toBeGreaterThanOrEqual(0);
    expect(leadMs).toBeLessThan(1000);

    const style = (selector, key) =>
      page
        .locator(selector)
        .first()
        .evaluate((node, key) => getComputedStyle(node)[key], key);
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await style('body', 'backgroundColor')).toBe('rgb(20, 22, 28)');
    await page.emulateMedia({ media: 'print' });
    expect([await style('body', 'backgroundColor'), await style('.step', 'breakInside')]).toEqual([
      'rgb(255, 255, 255)',
      'avoid',
    ]);

    await page.goto(pathToFileURL(hebrew.guide.html).href);
    expect([await page.getAttribute('html', 'lang'), await style('main', 'direction')]).toEqual([
      'he',
      'rtl',
    ]);
  } finally {
    await browser.close();
  }
});

test('a translated guide has an automatic line only if that line is translated', async () => {
  const tab = (name: string) => ({ ...click, role: 'tab', name });
  const take = writeTake({ events: [tab('Team'), tab('Billing')] });
  const translations = path.join(scratchDir(), 'words.json');
  const de = { 'Switch to the Team tab.': 'Weiter zum Team.', 'Now switch to the Billing tab.': '' };
  fs.writeFileSync(translations, JSON.stringify({ de }));
  const [german] = await renderAll(take, { ...SMALL, autoNarration: true, translations, languages: ['de'] });
  expect(german.narration.map(({ text }) => text)).toEqual([
    'Weiter zum Team.',
    'Now switch to the Billing tab.',
  ]);
  const steps = read(german.guide.markdown).match(/^\*\*\d.*/gm);
  expect(steps).toEqual(['**1.** Weiter zum Team.', expect.stringContaining('**Billing**')]);
});
