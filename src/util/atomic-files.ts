/** Writes files under a temporary name and then renames them, so that no reader ever sees half a file. */
import fs from 'node:fs';
import path from 'node:path';
import { backUpFile, removeFile, replaceFile } from './held-files';
import { temporaryName } from './temp-files';

function temporaryBeside(file: string): string {
  return path.join(path.dirname(file), `.${temporaryName()}.part`);
}

/** For tidying up, where an error would hide the one that matters. */
function ignoreFailure(work: () => void): void {
  try {
    work();
  } catch {
    // A later run removes the temporary files that stay.
  }
}

/** A file that is being written. It is kept in its final folder, because a rename cannot cross file systems. */
export class AtomicFile {
  /** A second name for the file that `commit` replaces. */
  private backup: string | undefined;

  constructor(
    private readonly file: string,
    /** Where to write. */
    readonly part: string = temporaryBeside(file),
  ) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
  }

  commit(): void {
    replaceFile(this.part, this.file);
  }

  /** Keeps the present file, if there is one, for `undo`. */
  backUp(): void {
    if (!fs.existsSync(this.file)) return;
    this.backup = temporaryBeside(this.file);
    backUpFile(this.file, this.backup);
  }

  /** Reverses a `commit` that came after `backUp`. */
  undo(): void {
    if (this.backup) replaceFile(this.backup, this.file);
    else removeFile(this.file);
  }

  /** Removes the temporary files. A file that was committed stays. */
  discard(): void {
    for (const file of [this.part, this.backup]) if (file) ignoreFailure(() => removeFile(file));
  }
}

export async function writeAtomically(file: string, write: (part: string) => Promise<void>): Promise<void> {
  const atomic = new AtomicFile(file);
  try {
    await write(atomic.part);
    atomic.commit();
  } finally {
    atomic.discard();
  }
}

export interface PendingFile {
  file: string;
  write(part: string): void;
}

/** If one file cannot be replaced, those before it are put back, so that a video and its sidecars always match. */
function commitAll(files: AtomicFile[]): void {
  const committed: AtomicFile[] = [];
  try {
    for (const atomic of files) {
      if (atomic !== files.at(-1)) atomic.backUp();
      atomic.commit();
      committed.push(atomic);
    }
  } catch (error) {
    for (const atomic of committed) ignoreFailure(() => atomic.undo());
    throw error;
  }
}

/** Replaces no file until all of them are written, and then replaces all or none, in order. */
export function writeTogether(files: PendingFile[]): void {
  const begun: AtomicFile[] = [];
  try {
    for (const { file, write } of files) {
      const atomic = new AtomicFile(file);
      begun.push(atomic);
      // The rename would fail too, but on Windows with the error of a file that is open.
      if (fs.lstatSync(file, { throwIfNoEntry: false })?.isDirectory())
        throw new Error(
          `${file} is a folder, so no file of that name can be written. Move it, and run again.`,
        );
      write(atomic.part);
    }
    commitAll(begun);
  } finally {
    for (const atomic of begun) atomic.discard();
  }
}

export function pendingCopy(source: string, file: string): PendingFile {
  return { file, write: (part: string) => fs.copyFileSync(source, part, fs.constants.COPYFILE_FICLONE) };
}

export function pendingContent(content: string | Uint8Array, file: string): PendingFile {
  return { file, write: (part: string) => fs.writeFileSync(part, content) };
}

/** Whether the file holds these bytes already, and so need not be written. */
export function hasContent(file: string, content: string | Uint8Array): boolean {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  const isSameSize = stats?.isFile() === true && stats.size === Buffer.byteLength(content);
  return isSameSize && fs.readFileSync(file).equals(Buffer.from(content));
}
