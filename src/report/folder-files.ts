/** Reads what stands in the output folder. */
import fs from 'node:fs';
import path from 'node:path';

/** macOS and Windows take names that differ only in case as one file, and a folder may be copied to them. */
export const foldCase = (name: string): string => name.normalize().toLowerCase();

/** Undefined if the file cannot be read. */
export function readText(file: string): string | undefined {
  try {
    return fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  } catch {
    return undefined;
  }
}

function unlessMissing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/**
 * Finds how the folder spells a name, which takes a listing. Each subfolder is listed once, and again only when a file
 * turns up that the listing lacks. Names are relative to the folder, with `/`.
 */
export class Spellings {
  /** By subfolder, and then by folded name. */
  private readonly folders = new Map<string, Map<string, Set<string>>>();

  constructor(private readonly dir: string) {}

  /** What stands at this name, as the folder spells it. */
  find(name: string): string[] {
    const exists = (one: string) =>
      unlessMissing(() => fs.lstatSync(path.join(this.dir, one), { throwIfNoEntry: false })) !== undefined;
    const isListed = this.folders.has(path.posix.dirname(name));
    if (isListed && !this.lookUp(name).has(name) && exists(name))
      this.folders.delete(path.posix.dirname(name));
    const found = [...this.lookUp(name)].filter(exists);
    return found.includes(name) ? [name] : found;
  }

  /** Notes a new file, which saves a listing. One that replaces another may keep the other's spelling. */
  add(name: string): void {
    const spellings = this.lookUp(name);
    if (spellings.size === 0) spellings.add(name);
  }

  clear(): void {
    this.folders.clear();
  }

  private lookUp(name: string): Set<string> {
    const folder = path.posix.dirname(name);
    const known = this.folders.get(folder);
    if (!known) {
      const names = unlessMissing(() => fs.readdirSync(path.join(this.dir, folder))) ?? [];
      this.folders.set(folder, new Map());
      for (const one of names.map((base) => path.posix.join(folder, base))) this.lookUp(one).add(one);
      return this.lookUp(name);
    }
    const spellings = known.get(foldCase(name)) ?? new Set();
    known.set(foldCase(name), spellings);
    return spellings;
  }
}
