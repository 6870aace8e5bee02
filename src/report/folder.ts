/** The one place that writes to the output folder and removes from it. It touches only Screenwright's own files. */
import fs from 'node:fs';
import path from 'node:path';
import { OptionsError } from '../config/error';
import {
  hasContent,
  type PendingFile,
  pendingContent,
  pendingCopy,
  writeTogether,
} from '../util/atomic-files';
import { groupBy } from '../util/group-by';
import { HeldFileError, removeFile } from '../util/held-files';
import { removeAbandonedFiles } from '../util/temp-files';
import { Claims, type NewFile } from './claims';
import { foldCase, readText, Spellings } from './folder-files';
import { galleryHtml, isGallery } from './gallery';
import { GALLERY_FILE, listFiles, MANIFEST_FILE, type Manifest, type ManifestEntry } from './manifest';
import { isCutManifest, manifestText, parseManifest } from './manifest-text';
import { isSummary, type RunChanges, SUMMARY_FILE, summaryMarkdown } from './summary';

export const TAKES_FOLDER = 'takes';

interface IndexFile {
  name: string;
  /** A file of the user's with this name stays, and does not stop the run. */
  isOptional?: boolean;
  build(manifest: Manifest, changes: RunChanges): string;
  isOurs(text: string, dir: string): boolean;
}

/** The files that describe the whole folder. No entry lists them, so each is recognised by its content. */
const INDEX_FILES: IndexFile[] = [
  {
    name: MANIFEST_FILE,
    build: manifestText,
    isOurs: (text, dir) =>
      parseManifest(text) !== undefined ||
      (isCutManifest(text) && isGallery(readText(path.join(dir, GALLERY_FILE)) ?? '')),
  },
  { name: GALLERY_FILE, build: galleryHtml, isOurs: isGallery },
  {
    name: SUMMARY_FILE,
    isOptional: true,
    build: (_, changes) => summaryMarkdown(changes),
    isOurs: isSummary,
  },
];

/** The last run's manifest entries. An invalid entry is dropped, and its files are left alone. */
export function readEntries(dir: string): ManifestEntry[] {
  return parseManifest(readText(path.join(dir, MANIFEST_FILE)) ?? '') ?? [];
}

const isPictureFolder = (name: string) => name !== '.' && name !== TAKES_FOLDER;

/** Names are relative to the folder, with `/`. */
export class OutputFolder {
  private readonly claims: Claims;
  private readonly spellings: Spellings;
  private listed = new Set<string>();

  constructor(private readonly dir: string) {
    this.claims = new Claims(dir);
    this.spellings = new Spellings(dir);
  }

  /** Throws if the user has a file where the manifest or the gallery goes. */
  check(): void {
    const foreign = this.findForeign(
      INDEX_FILES.filter(({ isOptional }) => !isOptional).map(({ name }) => name),
    );
    if (foreign) throw new OptionsError(`Screenwright: ${this.explainForeign(foreign)}`);
  }

  /** The first file of the user's that writing `names` would replace. */
  findForeign(names: string[]): string | undefined {
    const folder = names.map((name) => path.posix.dirname(name)).find((name) => this.isForeignFolder(name));
    return folder ?? names.flatMap((name) => this.spellings.find(name)).find((name) => !this.owns(name));
  }

  /** Writes all the files, or none. The entries given to `finish` must list them, or they are removed again. */
  write(files: NewFile[]): void {
    const foreign = this.findForeign(files.map(({ name }) => name));
    if (foreign) throw new Error(this.explainForeign(foreign));
    const changed = files.filter((file) =>
      'source' in file
        ? file.source !== this.pathTo(file.name)
        : !hasContent(this.pathTo(file.name), file.content),
    );
    this.claims.add(changed.filter(({ name }) => !this.listed.has(name)));
    writeTogether(changed.map((file) => this.pending(file)));
    for (const { name } of changed) this.spellings.add(name);
  }

  /** Writes the manifest, gallery and summary, and removes those of our files that `videos` do not list. */
  async finish(videos: ManifestEntry[], testIds?: ReadonlySet<string>): Promise<RunChanges> {
    this.spellings.clear();
    this.check();
    const changes = { before: readEntries(this.dir), after: videos, testIds };
    const before = listFiles(changes.before);
    const manifest = { version: 1 as const, videos };
    const indexes = INDEX_FILES.filter(({ name, isOptional }) => !(isOptional && this.findForeign([name])));
    writeTogether(
      indexes.map(({ name, build }) => this.pending({ name, content: build(manifest, changes) })),
    );
    this.listed = listFiles(videos);
    const warnings = await this.removeUnlisted(before);
    const folders = new Set([...before, ...this.listed].map((name) => path.posix.dirname(name)));
    for (const folder of folders.add('.').add(TAKES_FOLDER)) {
      if (this.isForeignFolder(folder)) continue;
      await removeAbandonedFiles(this.pathTo(folder));
      // This fails unless the folder is empty.
      if (isPictureFolder(folder)) await Promise.allSettled([fs.promises.rmdir(this.pathTo(folder))]);
    }
    return { ...changes, warnings };
  }

  /** Removes our files that the manifest does not list. Returns a warning for each that another program has open. */
  private async removeUnlisted(listedBefore: Set<string>): Promise<string[]> {
    const kept = groupBy([...this.listed], foldCase);
    const held = new Map<string, string>();
    const remove = async (name: string) => {
      try {
        if (!held.has(name)) this.removeUnlessListed(name, kept.get(foldCase(name)) ?? []);
      } catch (error) {
        if (error instanceof HeldFileError) held.set(name, error.message);
      }
    };
    for (const name of listedBefore) await remove(name);
    await this.claims.settle(remove);
    // Without a claim, the next run would take such a file for the user's.
    await Promise.allSettled(
      [...held.keys()].map(async (name) => this.claims.add([{ name, source: this.pathTo(name) }])),
    );
    return [...held.values()];
  }

  /** A file or a link where a folder of pictures goes. A link could lead out of the output folder. */
  private isForeignFolder(name: string): boolean {
    return (
      isPictureFolder(name) &&
      fs.lstatSync(this.pathTo(name), { throwIfNoEntry: false })?.isDirectory() === false
    );
  }

  private pathTo(name: string): string {
    return path.join(this.dir, name);
  }

  private pending(file: NewFile): PendingFile {
    const target = this.pathTo(file.name);
    return 'source' in file ? pendingCopy(file.source, target) : pendingContent(file.content, target);
  }

  private explainForeign(name: string): string {
    return `${this.pathTo(name)} is not a file that Screenwright wrote, and would be overwritten. Move it, or choose another outputDir.`;
  }

  private owns(name: string): boolean {
    // Screenwright makes only plain files, so a link or a folder is the user's whatever the manifest says.
    if (fs.lstatSync(this.pathTo(name), { throwIfNoEntry: false })?.isFile() === false) return false;
    const index = INDEX_FILES.find((file) => file.name === name);
    if (index) {
      const text = readText(this.pathTo(name));
      return text !== undefined && (text.trim() === '' || index.isOurs(text, this.dir));
    }
    // Some macOS disks give names back with their accents decomposed.
    const isListed = () => this.listed.has(name) || this.listed.has(name.normalize());
    if (isListed() || this.claims.has(name)) return true;
    // Read the manifest again, because another run may have written it meanwhile.
    this.listed = listFiles(readEntries(this.dir));
    return isListed();
  }

  /** `alike` are the listed names that differ from it only in case. */
  private removeUnlessListed(name: string, alike: string[]): void {
    if (this.listed.has(name) || this.isForeignFolder(path.posix.dirname(name))) return;
    const isSpelledSo = this.spellings.find(name).some((found) => found.normalize() === name.normalize());
    // On Windows, a file's number is too large for a `number`.
    const readStats = (file: string) => fs.lstatSync(this.pathTo(file), { bigint: true });
    const stats = readStats(name);
    const isListedInOtherCase = alike.some((kept) => readStats(kept).ino === stats.ino);
    if (isSpelledSo && stats.isFile() && !isListedInOtherCase) removeFile(this.pathTo(name));
  }
}

export function checkFolder(dir: string): void {
  new OutputFolder(dir).check();
}
