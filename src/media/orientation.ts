/** Reads a photo's EXIF orientation. Whether ffmpeg applies it depends on the build and on the file's format. */
import fs from 'node:fs/promises';

const ORIENTATION_TAG = 0x0112;
const TIFF_HEADER = /^(?:II\*\0|MM\0\*)/;
const PHOTO_HEADER = /^(?:\xff\xd8|\x89PNG|RIFF....WEBP|II\*\0|MM\0\*)/s;

/** The ffmpeg filters that undo each orientation. */
const UPRIGHT_FILTERS: Record<number, string> = {
  2: 'hflip',
  3: 'hflip,vflip',
  4: 'vflip',
  5: 'transpose=cclock_flip',
  6: 'transpose=clock',
  7: 'transpose=clock_flip',
  8: 'transpose=cclock',
};

/** EXIF data has the layout of a TIFF file. The other formats hold it in a segment or chunk. */
function findExif(photo: Buffer): Buffer | undefined {
  const text = (at: number, length = 4) => photo.toString('latin1', at, at + length);
  const from = (at: number) => photo.subarray(text(at) === 'Exif' ? at + 6 : at);
  if (TIFF_HEADER.test(text(0))) return photo;
  if (text(0) === 'RIFF') {
    for (let at = 12; at < photo.length; at += 8 + 2 * Math.ceil(photo.readUInt32LE(at + 4) / 2))
      if (text(at) === 'EXIF') return from(at + 8);
  } else if (text(1, 3) === 'PNG') {
    for (let at = 8; at < photo.length; at += 12 + photo.readUInt32BE(at))
      if (text(at + 4) === 'eXIf') return from(at + 8);
  } else {
    for (let at = 2; photo[at] === 0xff; at += 2 + photo.readUInt16BE(at + 2))
      if (text(at + 4) === 'Exif') return from(at + 4);
  }
  return undefined;
}

function readOrientation(exif: Buffer): number {
  const read = (at: number, bytes: number) =>
    exif.toString('latin1', 0, 2) === 'II' ? exif.readUIntLE(at, bytes) : exif.readUIntBE(at, bytes);
  const directory = read(4, 4);
  for (let index = 0; index < read(directory, 2); index++) {
    const entry = directory + 2 + 12 * index;
    if (read(entry, 2) === ORIENTATION_TAG) return read(entry + 8, 2);
  }
  return 1;
}

/** The ffmpeg filters that turn a JPEG, PNG, WebP or TIFF upright. Undefined for one that is upright, and for a video. */
export async function findUprightFilters(file: string): Promise<string | undefined> {
  const handle = await fs.open(file);
  try {
    const { buffer } = await handle.read(Buffer.alloc(12), 0, 12, 0);
    if (!PHOTO_HEADER.test(buffer.toString('latin1'))) return undefined;
    const exif = findExif(await handle.readFile());
    return exif && UPRIGHT_FILTERS[readOrientation(exif)];
  } catch (error) {
    // An offset in damaged EXIF data can point past the end. Viewers show such a photo as it is stored.
    if (error instanceof RangeError) return undefined;
    throw error;
  } finally {
    await handle.close();
  }
}
