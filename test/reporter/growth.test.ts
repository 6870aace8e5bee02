/** The output folder's work must grow no faster than the number of videos. */
import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { OutputFolder } from '../../src/report/folder';
import { scratchDir } from '../support/scratch';

/** Counts the names that are listed and the bytes that are read while the files of `count` videos are written. */
function countReads(dir: string, count: number, content: string): number {
  const spies = [vi.spyOn(fs, 'readdirSync'), vi.spyOn(fs, 'readFileSync')];
  const folder = new OutputFolder(dir);
  for (let video = 1000; video < 1000 + count; video++) {
    const names = [`${video}.mp4`, `${video}.vtt`, `takes/${video}.take`, `${video}.stills/a.png`];
    expect(folder.findForeign(names)).toBeUndefined();
    folder.write(names.map((name) => ({ name, content })));
  }
  const results = spies.flatMap((spy) => spy.mock.results as { type: string; value: string }[]);
  vi.restoreAllMocks();
  return results.reduce((sum, { type, value }) => sum + (type === 'return' ? value.length : 1), 0);
}

test('ten times the videos take ten times the reading, in a new folder and after a killed run', () => {
  const [few, many] = [20, 200].map((count) => {
    const dir = scratchDir();
    return { fresh: countReads(dir, count, 'one'), afterKill: countReads(dir, count, 'other') };
  });
  expect(many.fresh).toBeLessThanOrEqual(11 * few.fresh);
  expect(many.afterKill).toBeLessThanOrEqual(11 * few.afterKill);
});

test("a file of the user's that appears after the folder was listed is still kept", () => {
  const dir = scratchDir();
  const folder = new OutputFolder(dir);
  folder.write([{ name: 'a.mp4', content: 'ours' }]);
  fs.writeFileSync(`${dir}/b.mp4`, 'theirs');
  expect(() => folder.write([{ name: 'b.mp4', content: 'ours' }])).toThrow(
    'not a file that Screenwright wrote',
  );
});
