/**
 * Chooses between a new take and the one in the output folder. The old one stays if it shows the same, so each run is
 * compared with the take that the videos were made from, and small changes cannot add up.
 */
import fs from 'node:fs';
import path from 'node:path';
import type { Difference } from '../../diff/compare-takes';
import { type ManifestEntry, parseVideo } from '../../report/manifest';
import { openTake } from '../../take/reader';
import { hashFile } from '../cache/cache-keys';
import type { Resources } from '../shared-resources';
import { inputHash } from './reuse-videos';
import type { VideoJob } from './video-jobs';

const MAX_PICTURES = 20;

/** Its picture is in a temporary file, because a run keeps the differences of all its tests until it ends. */
export type StoredDifference = Omit<Difference, 'png'> & { pictureFile?: string };

export interface TakeChoice {
  /** The take to publish, and to make the videos from. */
  file: string;
  /** The hash of the take in the output folder. Absent if that is missing or cannot be read. */
  lastHash?: string;
  /** How the new take differs from that one. */
  differences: StoredDifference[];
  /** The recorder's warnings in the new take, and in `file`. */
  warnings: { fresh: string[]; stored: string[] };
}

function readWarnings(file: string): string[] {
  const { take, close } = openTake(file);
  close();
  return take.warnings ?? [];
}

/** `videos` are all that come from this take, each with its entry of the last run. They share one take file. */
export async function chooseTake(
  { config, signal, tempFolder }: Resources,
  newFile: string,
  videos: { job: VideoJob; last: ManifestEntry | undefined }[],
): Promise<TakeChoice> {
  const fresh = readWarnings(newFile);
  const useNew = { file: newFile, differences: [], warnings: { fresh, stored: fresh } };
  const lastName = videos.find(({ last }) => last?.take)?.last?.take;
  if (!lastName) return useNew;
  const lastFile = path.join(config.options.outputDir, lastName);
  try {
    const lastHash = hashFile(lastFile);
    if (lastHash === hashFile(newFile)) return { ...useNew, lastHash };
    const { compareTakes } = await import('../../diff/compare-takes.js');
    const found = await compareTakes(lastFile, newFile, {
      showsAddress: videos.some(
        ({ job: { plan } }) => plan.options.frame !== false && plan.options.frame.address,
      ),
      maxPictures: MAX_PICTURES,
      guardsMasked: true,
      signal,
    });
    const differences = found.map(({ png, ...difference }): StoredDifference => {
      if (!png) return difference;
      const pictureFile = path.join(tempFolder.folder('difference'), 'picture.png');
      fs.writeFileSync(pictureFile, png);
      return { ...difference, pictureFile };
    });
    // Where every video must be made again anyway, the new take is the better source.
    const keepsVideo = () =>
      videos.some(
        ({ job, last }) => parseVideo(last)?.hashes.input === inputHash(lastFile, job.plan, config.dir),
      );
    if (differences.length > 0 || !keepsVideo()) return { ...useNew, lastHash, differences };
    return { file: lastFile, lastHash, differences, warnings: { fresh, stored: readWarnings(lastFile) } };
  } catch {
    signal.throwIfAborted();
    return useNew;
  }
}
