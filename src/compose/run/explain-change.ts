/** Says whether a video has changed since the last run, and why. */
import { explainOtherCauses } from '../../diff/video-causes';
import type { NewFile } from '../../report/claims';
import type { ManifestDifference, Video } from '../../report/manifest';
import type { StoredDifference, TakeChoice } from './choose-take';

export interface Change {
  changed: boolean;
  differences?: ManifestDifference[];
  files: NewFile[];
}

const LOST_TAKE: StoredDifference = {
  kind: 'changed',
  step: 'The last take',
  detail: 'The take that the last video was made from is missing or damaged, so nothing could be compared.',
};

/** `pictureFolder` is where the pictures go, or undefined if they cannot be written. */
export function explainChange(
  last: Video | undefined,
  video: Omit<Video, 'timings'>,
  { lastHash, differences: ofTakes }: TakeChoice,
  pictureFolder: string | undefined,
): Change {
  if (!last) return { changed: true, files: [] };
  const showsDifference = ofTakes.some(({ isStill }) => isStill || video.guide);
  if (last.hashes.files === video.hashes.files && !showsDifference) return { changed: false, files: [] };

  const isLost = !lastHash || (last.hashes.take ?? lastHash) !== lastHash;
  const known = isLost && last.hashes.take !== video.hashes.take ? [LOST_TAKE] : ofTakes;
  const all: StoredDifference[] = [...known, ...explainOtherCauses(last, video, known)];
  const files: NewFile[] = [];
  const differences = all.map(({ kind, scene, step, detail, pictureFile, suggestion }, index) => {
    const picture = pictureFile && pictureFolder && `${pictureFolder}/${index + 1}.png`;
    if (pictureFile && picture) files.push({ name: picture, source: pictureFile });
    return { kind, scene, step, detail, picture, suggestion };
  });
  return { changed: true, differences, files };
}
