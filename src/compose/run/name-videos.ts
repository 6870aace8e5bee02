/** Names a run's videos so that they avoid each other, earlier videos and the user's files. */
import type { OutputFolder } from '../../report/folder';
import type { ManifestEntry } from '../../report/manifest';
import { assignNames } from '../../report/names';
import { groupBy } from '../../util/group-by';
import { possibleFiles } from './manifest-entries';
import type { TestRecord } from './test-record';
import type { VideoJob } from './video-jobs';

export interface VideoName {
  name: string;
  /** Says which file of the user's has the usual name. */
  warning?: string;
}

/** By the id of the test or joined video. */
export function nameVideos(
  tests: TestRecord[],
  jobs: VideoJob[],
  earlier: ManifestEntry[],
  folder: OutputFolder,
): Map<string, VideoName> {
  const subjects = new Map([...tests, ...jobs.map(({ subject }) => subject)].map((one) => [one.id, one]));
  const jobsById = groupBy(jobs, ({ subject }) => subject.id);
  const warnings = new Map<string, string>();
  const names = assignNames([...subjects.values()], earlier, (id, name) => {
    const own = jobsById.get(id) ?? [];
    const foreign = folder.findForeign(own.flatMap((job) => possibleFiles(job, name)));
    if (foreign)
      warnings.set(
        id,
        `The output folder has ${foreign}, which its manifest does not list, so this video has another name.`,
      );
    return foreign !== undefined;
  });
  return new Map([...names].map(([id, name]) => [id, { name, warning: warnings.get(id) }]));
}
