import path from 'node:path';
import { chromium } from '@playwright/test';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSubtitles, writeSubtitles } from '../../src/subtitles';
import { ffmpeg } from '../support/media';
import { startNode } from '../support/process';
import { scratchDir, writeFiles } from '../support/scratch';

const cue = { startMs: 1000, endMs: 3_723_450, text: 'One\nTwo' };
const cuesOf = (texts) => texts.map((text, at) => ({ startMs: at * 1000, endMs: at * 1000 + 900, text }));
const visible = (text) => text.replaceAll('\u2060', '');

const MARKUP = [
  'Wrap it in <b>bold</b> tags',
  'a < b && b > c &amp; &lt;',
  'Draft --> Sent',
  '00:00:01,000 --> 00:00:02,000',
  '{\\b1}not bold{\\b0} {name}',
  'C:\\New\\name\\here',
  '{Y:i}10\\hkg &eacute; &copy 2026',
  'NOTE this',
  '42',
];

test('SRT and WebVTT are written as their players expect', () => {
  expect(writeSubtitles([cue], 'srt')).toBe('1\n00:00:01,000 --> 01:02:03,450\nOne\nTwo\n');
  expect(writeSubtitles([cue], 'vtt')).toBe('WEBVTT\n\n1\n00:00:01.000 --> 01:02:03.450\nOne\nTwo\n');
  expect(writeSubtitles([], 'vtt')).toMatch(/^WEBVTT\n/);
});

test('ASS carries the style, scaled to the picture', () => {
  const style = {
    font: 'Georgia',
    fontSize: 50,
    fontWeight: 700,
    color: '#ff8000',
    position: 'top',
    align: 'right',
    box: { color: '#00f', opacity: 0.5 },
  };
  const text = writeSubtitles([cue], 'ass', { style, size: { width: 3840, height: 2160 } });
  const [names, values] = [/^Format: (Name.*)/m, /^Style: (.*)/m].map((row) =>
    row.exec(text)![1].split(/, ?/),
  );
  expect(Object.fromEntries(names.map((name, at) => [name, values[at]]))).toMatchObject({
    Fontname: 'Georgia',
    Fontsize: '121',
    PrimaryColour: '&H000080FF',
    OutlineColour: '&H80FF0000',
    Bold: '-1',
    BorderStyle: '3',
    Alignment: '9',
  });
  expect(text).toContain('PlayResY: 2160');
  expect(text).toContain('Dialogue: 0,0:00:01.00,1:02:03.45,Default,,0,0,0,,One\\NTwo');
});

test('wrong calls are refused', () => {
  expect(() => writeSubtitles([{ ...cue, endMs: 0 }], 'srt')).toThrow('Cue 1 must have 0 ≤ startMs ≤ endMs');
  expect(() => writeSubtitles([cue], 'sub')).toThrow('received "sub"');
  expect(() => writeSubtitles([cue], 'ass', { style: { color: 'red' } })).toThrow('hex colour');
  expect(() => writeSubtitles([cue], 'ass', { style: { colour: '#fff' } })).toThrow('colour');
});

test.each(['srt', 'vtt', 'ass'])('any text comes back from %s as it was', (format) => {
  const marks = '< > </ i b br & amp; # ; { } \\ N h n --> - 1 00:01,000 0:00:01.00 , WEBVTT Dialogue: שלום';
  const part = fc.constantFrom(...marks.split(' '), ' ', ...MARKUP);
  const line = fc
    .array(part, { minLength: 1, maxLength: 6 })
    .map((parts) => parts.join('').trim())
    .filter(Boolean);
  const text = fc.array(line, { minLength: 1, maxLength: 3 }).map((lines) => lines.join('\n'));
  const property = fc.property(fc.array(text, { minLength: 1, maxLength: 3 }), (texts) => {
    const cues = cuesOf(texts);
    expect(readSubtitles(writeSubtitles(cues, format))).toEqual({ format, cues, warnings: [] });
  });
  fc.assert(property, { seed: 11, numRuns: 1000 });
});

test('ffmpeg finds no markup in the SRT', () => {
  const dir = scratchDir();
  writeFiles(dir, { 'a.srt': writeSubtitles(cuesOf(MARKUP), 'srt') });
  const events = ffmpeg(['-i', path.join(dir, 'a.srt'), '-f', 'ass', '-']).stdout.toString();
  const texts = [...events.matchAll(/^Dialogue: (?:[^,]*,){9}([^\r\n]*)/gm)].map(([, text]) => text);
  expect(texts.map(visible)).toEqual(MARKUP);
});

test('a browser shows the WebVTT as text', async () => {
  const browser = await chromium.launch({ executablePath: process.env.SCREENWRIGHT_BROWSER });
  const page = await browser.newPage();
  const shown = await page.evaluate(
    async (file) => {
      const track = document.body
        .appendChild(document.createElement('video'))
        .appendChild(document.createElement('track'));
      track.src = URL.createObjectURL(new Blob([file], { type: 'text/vtt' }));
      track.track.mode = 'hidden';
      await new Promise((resolve) => track.addEventListener('load', resolve));
      return [...track.track.cues!].map((each) => each.getCueAsHTML().textContent);
    },
    writeSubtitles(cuesOf(MARKUP), 'vtt'),
  );
  await browser.close();
  expect(shown.map(visible)).toEqual(MARKUP);
});

test('a right-to-left line that opens with a Latin word is marked', () => {
  const text = 'Ledgerly שולח את החשבונית\nללקוח.';
  expect(writeSubtitles(cuesOf([text]), 'vtt')).toContain(`\n\u200f${text}\n`);
});

test.each([
  ['main.cjs', (names) => `const { ${names} } = require('screenwright/subtitles');`],
  ['main.mjs', (names) => `import { ${names} } from 'screenwright/subtitles';`],
])('screenwright/subtitles works from %s', async (file, load) => {
  const dir = scratchDir();
  const program = `${load('readSubtitles, writeSubtitles, chunkSubtitles, shiftSubtitles, checkSubtitles, TextFileError')}
    const { cues } = readSubtitles('00:00:01,000 --> 00:00:04,000\\nFirst of all. And then more.');
    const parts = shiftSubtitles(chunkSubtitles(cues, { maxLines: 1, maxLineLength: 20 }), 500);
    console.log(writeSubtitles(parts, 'srt'), checkSubtitles(parts).length, TextFileError.name);`;
  writeFiles(dir, { [file]: program });
  const { output } = await startNode([file], { cwd: dir }).exited;
  expect(output).toBe(
    '1\n00:00:01,500 --> 00:00:03,000\nFirst of all.\n\n2\n00:00:03,000 --> 00:00:04,500\nAnd then more.\n 0 TextFileError\n',
  );
});
