/**
 * Renames and removes files that another program may have open. Windows refuses both meanwhile, and a virus scanner
 * opens each new file for a moment, so they are tried again.
 */
import fs from 'node:fs';

const HELD_CODES = ['EPERM', 'EBUSY', 'EACCES'];
/** The waits between tries, which come to two seconds. */
const WAITS_MS = [20, 40, 80, 160, 300, 400, 500, 500];

export class HeldFileError extends Error {}

function retryWhileHeld(verb: string, file: string, change: () => void): void {
  for (let tries = 0; ; tries++) {
    try {
      change();
      return;
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (!HELD_CODES.includes(code)) throw error;
      if (tries === WAITS_MS.length) {
        throw new HeldFileError(
          `Could not ${verb} ${file} (${code}). Close the program that has it open, such as a video player, and run again. If none has, check that you may change the file.`,
          { cause: error },
        );
      }
      // The wait blocks, so that nothing else in this process sees a set of files half replaced.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAITS_MS[tries]);
    }
  }
}

/** Renames `source` to `file`. */
export function replaceFile(source: string, file: string): void {
  retryWhileHeld('replace', file, () => fs.renameSync(source, file));
}

/** Keeps the content of a file that is about to be replaced, under the name `backup`. */
export function backUpFile(file: string, backup: string): void {
  try {
    fs.linkSync(file, backup);
  } catch {
    // Some disks, such as those with exFAT, have no hard links.
    retryWhileHeld('replace', file, () => fs.copyFileSync(file, backup));
  }
}

/** Does nothing if the file is gone already. */
export function removeFile(file: string): void {
  retryWhileHeld('remove', file, () => {
    if (fs.existsSync(file)) fs.unlinkSync(file);
  });
}
