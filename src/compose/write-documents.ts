/** Writes stills and a guide beside a video that is in no output folder, and so has no manifest. */
import fs from 'node:fs';
import path from 'node:path';
import { relinkGuide } from '../guide/links';
import { hasContent, pendingContent, writeTogether } from '../util/atomic-files';
import { removeFile } from '../util/held-files';
import { hashFile } from './cache/cache-keys';
import type { Documents } from './video/documents';

/** A guide's picture has the hash of its bytes in its name, which tells it from a file of the user's. */
function removeOldPictures(folder: string, kept: string[]): void {
  if (!fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    const [, hash] = /-([0-9a-f]{8})\.png$/.exec(entry.name) ?? [];
    if (hash && entry.isFile() && !kept.includes(file) && hashFile(file).startsWith(hash)) removeFile(file);
  }
}

/** Returns the documents' fields with absolute paths. */
export function writeDocuments({ fields, files }: Documents, dir: string, stem: string): Documents['fields'] {
  const inDir = (name: string) => path.join(dir, name);
  const changed = files.filter(({ name, content }) => !hasContent(inDir(name), content));
  writeTogether(changed.map(({ name, content }) => pendingContent(content, inDir(name))));
  const { stills, guide } = fields;
  const guidePictures = fields.guidePictures?.map(inDir);
  if (guidePictures) removeOldPictures(inDir(`${stem}.guide`), guidePictures);
  return {
    ...(stills && { stills: stills.map(({ name, file }) => ({ name, file: inDir(file) })) }),
    ...(guide && { guide: { markdown: inDir(guide.markdown), html: inDir(guide.html) }, guidePictures }),
  };
}

/** Copies the documents that a manifest entry lists. `from` and `to` are videos' paths without their extensions. */
export function copyDocuments(listed: Documents['fields'], from: string, to: string): Documents['fields'] {
  const [oldStem, newStem] = [path.basename(from), path.basename(to)];
  const files: Documents['files'] = [];
  const copy = (oldName: string) => {
    const name = newStem + oldName.slice(oldStem.length);
    const bytes = fs.readFileSync(path.join(path.dirname(from), oldName));
    files.push({
      name,
      content: name.endsWith('.png') ? bytes : relinkGuide(String(bytes), oldStem, newStem),
    });
    return name;
  };
  const { stills, guide, guidePictures } = listed;
  const fields = {
    stills: stills?.map(({ name, file }) => ({ name, file: copy(file) })),
    guide: guide && { markdown: copy(guide.markdown), html: copy(guide.html) },
    guidePictures: guidePictures?.map(copy),
  };
  return writeDocuments({ fields, files }, path.dirname(to), newStem);
}
