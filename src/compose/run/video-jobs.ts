/** Lists the videos that a run must make: one for each test and plan, or for each group of joined tests. */
import path from 'node:path';
import type { ManifestEntry } from '../../report/manifest';
import { specStem, type VideoSubject } from '../../report/names';
import { explainError } from '../../util/errors';
import { groupBy } from '../../util/group-by';
import { hashOf } from '../cache/cache-keys';
import type { VideoPlan } from '../video/plan-videos';
import type { TestRecord } from './test-record';

export interface VideoJob {
  subject: VideoSubject;
  plan: VideoPlan;
  variant?: ManifestEntry['variant'];
  /** In the order in which they are declared. */
  tests: [TestRecord, ...TestRecord[]];
  isJoined: boolean;
  /** Set when it is known before rendering that there will be no video. */
  skipReason?: { status: 'skipped' | 'failed'; reason: string };
}

export function jobKey(
  id: string,
  { output, language }: Pick<VideoPlan, 'output' | 'language'>,
  variant?: string,
): string {
  return JSON.stringify([id, output, language, variant]);
}

/** The joined video that a test belongs to under this plan, if any. */
function joinedSubject(
  { spec, describes, project, repeat }: TestRecord,
  { options }: VideoPlan,
): VideoSubject | undefined {
  const title = { file: path.posix.basename(specStem(spec)), describe: describes[0], none: undefined }[
    options.join || 'none'
  ];
  if (title === undefined) return undefined;
  return {
    id: `film-${hashOf(options.join, spec, title, project, repeat)}`,
    title,
    spec,
    describes: [],
    project,
    repeat,
  };
}

export function hashSpec({ specText }: TestRecord): string | undefined {
  return specText === undefined ? undefined : hashOf(specText);
}

/**
 * Says which test a joined video lacks, if any. Playwright does not list filtered-out tests, so this checks the
 * spec.
 */
function explainMissingTest(
  { subject, plan, tests }: VideoJob,
  ofSpec: TestRecord[],
  last?: ManifestEntry,
): string | undefined {
  const siblings = ofSpec.filter((test) => joinedSubject(test, plan)?.id === subject.id);
  const wasIn = (id: string) => last?.source.tests?.some((test) => test.id === id);
  const broken = siblings.find((test) => {
    if (test.outcome === 'skipped') return wasIn(test.id);
    return test.outcome !== 'passed' && (test.lacksTake || tests.includes(test) || wasIn(test.id));
  });
  if (broken) return `It needs "${broken.title}". ${broken.reason}`;
  const { specText } = tests[0];
  const isSameSpec = specText === undefined || hashSpec(tests[0]) === last?.source.specHash;
  const absent = last?.source.tests?.find(
    ({ id, title }) => !siblings.some((test) => test.id === id) && (isSameSpec || specText.includes(title)),
  );
  return absent && `It needs "${absent.title}", which was not in this run.`;
}

export interface Planner {
  /** For a test with no take, or with one that cannot be read. */
  defaults: VideoPlan[];
  plansForTake(take: string): VideoPlan[];
  filmFailures: boolean;
}

function listTestJobs(test: TestRecord, { defaults, plansForTake, filmFailures }: Planner): VideoJob[] {
  let plans = defaults;
  let skipReason: VideoJob['skipReason'] =
    test.reason === undefined ? undefined : { status: 'skipped', reason: test.reason };
  if (test.recordingError !== undefined) skipReason ??= { status: 'failed', reason: test.recordingError };
  let canFilmFailure = filmFailures && test.outcome === 'failed' && test.take !== undefined;
  try {
    if (test.take) plans = plansForTake(test.take);
  } catch (error) {
    skipReason ??= { status: 'failed', reason: explainError(error) };
    canFilmFailure = false;
  }
  return plans.flatMap((plan) => {
    const own: VideoJob = { subject: test, plan, tests: [test], isJoined: false };
    const joined = joinedSubject(test, plan);
    const variant = plan.options.draft ? 'draft' : undefined;
    const isJoined = joined && test.outcome !== 'skipped';
    return [
      { ...own, variant, skipReason, ...(isJoined && { subject: joined, isJoined: true }) },
      ...(canFilmFailure ? [{ ...own, variant: 'failure' as const }] : []),
    ];
  });
}

/** `earlier` holds the entries of the last run, by `jobKey`. */
export function listVideoJobs(
  all: TestRecord[],
  planner: Planner,
  earlier: Map<string, ManifestEntry>,
): VideoJob[] {
  const jobs = new Map<string, VideoJob>();
  const demos = all.filter((test) => test.take || test.lacksTake);
  for (const job of demos.flatMap((test) => listTestJobs(test, planner))) {
    const key = jobKey(job.subject.id, job.plan, job.variant);
    const joined = jobs.get(key);
    if (!joined) jobs.set(key, job);
    else
      jobs.set(key, {
        ...joined,
        tests: [...joined.tests, ...job.tests],
        skipReason: joined.skipReason ?? job.skipReason,
      });
  }
  const bySpec = groupBy(all, ({ spec }) => spec);
  return [...jobs].map(([key, job]) => {
    const reason =
      job.isJoined && explainMissingTest(job, bySpec.get(job.subject.spec) ?? [], earlier.get(key));
    return reason ? { ...job, skipReason: { status: 'skipped', reason } } : job;
  });
}
