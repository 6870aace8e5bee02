/** The causes, besides the take, for which two videos' files differ. Pure. */
import type { Video } from '../report/manifest';
import type { Difference } from './compare-takes';
import { OWN_OPTIONS } from './settings';

/** For videos whose files differ. It returns at least one cause unless `known`, those in the takes, has one. */
export function explainOtherCauses(
  before: Video,
  after: Omit<Video, 'timings'>,
  known: Difference[],
): Difference[] {
  const cause = (step: string, detail: string): Difference[] => [{ kind: 'changed', step, detail }];
  const [a, b] = [before.hashes, after.hashes];
  if (a.options && b.options && a.options !== b.options && !known.some(({ step }) => step === OWN_OPTIONS))
    return cause('The options', 'An option has changed, or a file that one names, such as a translation.');
  if (known.length > 0) return [];
  if (before.voice !== after.voice)
    return cause('The voice', `It was ${before.voice ?? 'none'}, and is ${after.voice ?? 'none'}.`);
  if (a.machine !== b.machine)
    return cause('The machine', 'It has another ffmpeg, platform or set of fonts.');
  if (!a.options || !b.options || a.code !== b.code)
    return cause(
      'The version of Screenwright',
      'The steps are the same, and another version made the video.',
    );
  return cause(
    'The rendering',
    'The steps and options are the same, and the video was made again with other bytes.',
  );
}
