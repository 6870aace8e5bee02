/** Screenshots of the HTML pages that the tutorial's test gives: its gallery and its guide. */
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadImage } from '@napi-rs/canvas';
import { chromium } from 'playwright';
import { writeDocuments } from '../../dist/src/compose/write-documents.js';
import { galleryHtml } from '../../dist/src/report/gallery.js';
import { ensureBrowser } from '../lib/browser.mjs';
import { workDir } from './record.mjs';
import { withVideo } from './video.mjs';

const STEM = 'send-an-invoice';
const dir = path.join(workDir, 'report');

/** Writes the pages and the poster. The player shows only the poster, so no video is encoded. */
function writePages(take) {
  return withVideo(take, { autoNarration: true, guide: true }, async ({ edit, facts, draw, documents }) => {
    fs.mkdirSync(dir, { recursive: true });
    const guide = await documents(STEM);
    writeDocuments(guide, dir, STEM);
    const poster = `${STEM}.poster.jpg`;
    fs.writeFileSync(path.join(dir, poster), await (await draw(edit.posterFrame)).encode('jpeg'));
    const entry = {
      ...facts,
      ...guide.fields,
      title: 'Send an invoice',
      status: 'rendered',
      output: 'default',
      source: { id: STEM, name: STEM, spec: 'tests/invoice.spec.ts' },
      file: `${STEM}.mp4`,
      subtitles: [`${STEM}.srt`, `${STEM}.vtt`],
      chapters: `${STEM}.chapters.vtt`,
      poster,
      storyboard: `${STEM}.storyboard.jpg`,
      take: `takes/${STEM}.take`,
      timings: { recordMs: 0, voiceMs: 0, renderMs: 0 },
      hashes: { input: '', machine: '', files: '' },
    };
    fs.writeFileSync(path.join(dir, 'index.html'), galleryHtml({ version: 1, videos: [entry] }));
  });
}

let written;

async function screenshot(take, file, viewport, capture) {
  written ??= writePages(take);
  await written;
  const browser = await chromium.launch({ executablePath: ensureBrowser() });
  try {
    const page = await browser.newPage({ viewport });
    // An answer for the missing video would make the gallery show an error.
    await page.route('**/*.mp4', () => {});
    await page.goto(pathToFileURL(path.join(dir, file)).href);
    return await loadImage(await capture(page));
  } finally {
    await browser.close();
  }
}

export const galleryPage = (take) =>
  screenshot(take, 'index.html', { width: 1200, height: 740 }, (page) => page.screenshot());

export const guideStep = (take) =>
  screenshot(take, `${STEM}.guide.html`, { width: 860, height: 900 }, async (page) => {
    const { y, height } = await page.locator('section', { hasText: 'Brand refresh' }).boundingBox();
    return page.screenshot({ fullPage: true, clip: { x: 0, y: y - 24, width: 860, height: height + 48 } });
  });
