/** The manual's pictures. Each is a function from the takes to the bytes of its file. */
import fs from 'node:fs';
import path from 'node:path';
import { loadImage } from '@napi-rs/canvas';
import { diff } from '../../dist/src/cli/diff.js';
import { renderTake } from '../../dist/src/node.js';
import { galleryPage, guideStep } from './pages.mjs';
import { workDir } from './record.mjs';
import { sheet, single } from './sheet.mjs';
import { drawFrame } from './video.mjs';

const logo = 'examples/app/logo.svg';
const small = { resolution: '1280x720' };
const bare = { ...small, subtitles: false };

const within = ({ startFrame, endFrame }, fraction) => startFrame + fraction * (endFrame - startFrame);
const first = () => 0;
const last = ({ frameCount }) => frameCount - 1;
const duringLine = (words, fraction) => (edit) =>
  within(
    edit.narration.find(({ text }) => text.includes(words)),
    fraction,
  );

async function camera({ example }) {
  const form = duringLine('name your price', 0.9);
  return sheet([
    [
      ['Wide', await drawFrame(example, {}, duringLine('Meet Paperkite', 0.5))],
      ['Close-up', await drawFrame(example, {}, form)],
    ],
    [
      [
        'A ring on an asserted result',
        await drawFrame(example, {}, (edit) => within(edit.tracks.marks.at(-1), 0.6)),
      ],
      ['Portrait', await drawFrame(example, { preset: 'tiktok' }, form)],
    ],
  ]);
}

async function frames({ example, phone }) {
  const framed = (options) => drawFrame(example, { ...bare, ...options }, first);
  return sheet([
    [
      ['The default window', await framed({})],
      ["address: 'app.example.com'", await framed({ frame: { address: 'app.example.com' } })],
    ],
    [
      ["style: 'plain'", await framed({ frame: { style: 'plain' } })],
      ["brand.theme: 'dark'", await framed({ brand: { theme: 'dark' } })],
      ['A phone', await drawFrame(phone, { ...bare, resolution: '720x1080' }, last)],
    ],
  ]);
}

async function subtitles({ example, tutorial }) {
  const styled = (style) => drawFrame(example, { ...small, subtitles: style }, duringLine('One glance', 0.4));
  const large = { mode: 'highlight', maxWords: 3, fontSize: 84, fontWeight: 700, box: false };
  return sheet([
    [
      ['The default', await styled({})],
      ["mode: 'highlight'", await styled({ mode: 'highlight' })],
    ],
    [
      ['A few large words, with no box', await styled({ ...large, outline: { width: 6 } })],
      ["A step's caption", await drawFrame(tutorial, small, (edit) => within(edit.captions[1], 0.8))],
    ],
  ]);
}

async function cards({ example, card }) {
  const title = await drawFrame(card, { ...bare, brand: { logo } }, ({ frameCount }) => frameCount / 2);
  const end = await drawFrame(example, { ...bare, brand: { color: '#0f766e' } }, last);
  return sheet([
    [
      ['A title card, with a logo', title],
      ["An end card, with brand.color: '#0f766e'", end],
    ],
  ]);
}

async function difference({ before, after }) {
  const { differences } = await diff(before, after, path.join(workDir, 'diff'));
  return single(await loadImage(differences.find(({ picture }) => picture).picture));
}

async function animation({ readme }) {
  const out = path.join(workDir, 'demo.gif');
  const [{ file }] = await renderTake({ take: readme, out, options: { maxSizeMb: 2.3 } });
  return fs.readFileSync(file);
}

export const PICTURES = {
  'docs/images/camera.webp': camera,
  'docs/images/frames.webp': frames,
  'docs/images/subtitles.webp': subtitles,
  'docs/images/cards.webp': cards,
  'docs/images/gallery.webp': async ({ tutorial }) => single(await galleryPage(tutorial)),
  'docs/images/guide.webp': async ({ tutorial }) => single(await guideStep(tutorial)),
  'docs/images/diff.webp': difference,
  'docs/demo.gif': animation,
};
