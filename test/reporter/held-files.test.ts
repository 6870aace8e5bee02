/** Windows refuses to replace or remove a file that another program has open. Here `fs` is made to refuse alike. */
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { exitOnSignal } from '../../reporter/signals';
import { pendingContent, writeTogether } from '../../src/util/atomic-files';
import { digest } from '../compose/render';
import { scratchDir, writeFiles } from '../support/scratch';
import { say, takeBytes } from '../support/takes';
import { replayProject } from './replay';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const OLD = { 'a.mp4': 'old video', 'a.vtt': 'old subtitles' };
const NEW = { 'a.png': 'new poster', 'a.mp4': 'new video', 'a.vtt': 'new subtitles' };
const contents = (dir: string) =>
  Object.fromEntries(
    fs.readdirSync(dir).map((name) => [name, fs.readFileSync(path.join(dir, name), 'utf8')]),
  );

/** A folder with the old files, of which `held` cannot be replaced for so many tries. */
function folderHolding(held: string, code: string, tries: number) {
  const dir = scratchDir();
  writeFiles(dir, OLD);
  const { renameSync } = fs;
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (to === path.join(dir, held) && tries-- > 0) throw Object.assign(new Error(code), { code });
    renameSync(from, to);
  });
  const files = Object.entries(NEW).map(([name, text]) => pendingContent(text, path.join(dir, name)));
  return { dir, replace: () => writeTogether(files) };
}

test.each(['EPERM', 'EBUSY', 'EACCES'])('a file that gives %s for a moment is replaced', (code) => {
  const { dir, replace } = folderHolding('a.mp4', code, 3);
  replace();
  expect(contents(dir)).toEqual(NEW);
});

test.each([
  ['a.mp4', true],
  ['a.vtt', true],
  ['a.vtt', false],
])('if %s stays open, every file stays as it was (hard links: %s)', (held, hasLinks) => {
  const { dir, replace } = folderHolding(held, 'EPERM', Infinity);
  if (!hasLinks)
    vi.spyOn(fs, 'linkSync').mockImplementation(() => {
      throw new Error('ENOTSUP');
    });
  expect(replace).toThrow(
    `Could not replace ${path.join(dir, held)} (EPERM). Close the program that has it open`,
  );
  expect(contents(dir)).toEqual(OLD);
});

test('another error is not tried again, and undoes the files before it', () => {
  const { dir, replace } = folderHolding('a.vtt', 'ENOSPC', 1);
  expect(replace).toThrow(/^ENOSPC$/);
  expect(contents(dir)).toEqual(OLD);
});

test('a run names the open file and keeps its render, and the next run finishes the work', async () => {
  const hold = `const fs = require('node:fs');
    for (const name of ['renameSync', 'unlinkSync']) {
      const real = fs[name];
      fs[name] = (...files) => {
        if (String(files.at(-1)).endsWith(process.env.HELD)) throw Object.assign(new Error('busy'), { code: 'EBUSY' });
        real(...files);
      };
    }`;
  const project = replayProject({
    'a.take': takeBytes({ events: [say('Hello.')] }),
    'a.spec.js': `test('a', () => replay('a.take'));`,
    'hold.js': hold,
  });
  const run = (options, HELD = 'nothing') =>
    project.run({
      options,
      env: { NODE_OPTIONS: '--require ./hold.js', HELD, SCREENWRIGHT_CACHE_DIR: project.path('cache') },
    });
  const cached = () => fs.readdirSync(project.path('cache', 'frames')).sort();
  const first = await run({ fps: 10 });
  const { file, subtitles, poster, take } = first.video('a');
  const digests = () =>
    [file, ...subtitles, poster, take].map((name) => digest(path.join(first.outputDir, name)));
  const [good, cachedFirst] = [digests(), cached()];

  const held = await run({ fps: 12 }, subtitles.at(-1));
  expect(held.exitCode).toBe(1);
  expect(held.video('a')).toMatchObject({ status: 'failed', file });
  expect(held.output).toContain(`${path.join(first.outputDir, subtitles.at(-1))} (EBUSY). Close the program`);
  expect(digests()).toEqual(good);
  const cachedHeld = cached();
  expect(cachedHeld).not.toEqual(cachedFirst);

  const withoutPoster = await run({ fps: 12, poster: false }, poster);
  expect(withoutPoster.exitCode, withoutPoster.output).toBe(0);
  expect(digests()[0]).not.toBe(good[0]);
  expect(cached()).toEqual(cachedHeld);
  expect(withoutPoster.output).toContain(`Warning: Could not remove ${path.join(first.outputDir, poster)}`);

  await run({ fps: 12, poster: false });
  expect(fs.readdirSync(first.outputDir).filter((name) => name === poster || name.startsWith('.'))).toEqual(
    [],
  );
});

test.each([
  ['win32', { exit: [[129]], kill: [] }],
  ['linux', { exit: [], kill: [[1, 'SIGHUP']] }],
])('SIGHUP ends the run in the way that %s allows', (platform, calls) => {
  const [exit, kill] = [vi.fn(), vi.fn()];
  vi.stubGlobal('process', { platform, pid: 1, exit, kill, listenerCount: () => 0 });
  exitOnSignal('SIGHUP');
  vi.unstubAllGlobals();
  expect({ exit: exit.mock.calls, kill: kill.mock.calls }).toEqual(calls);
});
