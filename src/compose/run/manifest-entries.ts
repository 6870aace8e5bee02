/** Builds the manifest entries: one for each video job, and those kept from earlier runs. */
import { type OutputFolder, TAKES_FOLDER } from '../../report/folder';
import { type ManifestEntry, parseVideo, type Video } from '../../report/manifest';
import type { Documents } from '../video/documents';
import {
  fileNames,
  hashFiles,
  outputAndLanguageSuffix,
  type RenderedFiles,
  SIDECAR_SUFFIXES,
} from '../video/rendered-files';
import type { TakeChoice } from './choose-take';
import { explainChange } from './explain-change';
import { inputParts } from './reuse-videos';
import type { TestRecord } from './test-record';
import { hashSpec, jobKey, type VideoJob } from './video-jobs';

export interface JobResult {
  rendered: RenderedFiles;
  input: string;
  choice: TakeChoice;
  status: 'rendered' | 'cached';
}

export function entryKey(entry: ManifestEntry): string {
  return jobKey(entry.source.id, entry, entry.variant);
}

function identityFields(
  { subject, plan, variant, tests, isJoined }: VideoJob,
  name: string,
): Pick<ManifestEntry, 'title' | 'output' | 'language' | 'variant' | 'source'> {
  const { id, title, spec, project } = subject;
  const joinedFields = {
    tests: tests.map((test) => ({ id: test.id, title: test.title })),
    specHash: hashSpec(tests[0]),
  };
  const source = { id, name, spec, project: project || undefined, ...(isJoined && joinedFields) };
  return { title, output: plan.output, language: plan.language, variant, source };
}

export function stemAndTake({ plan, variant }: VideoJob, name: string): { stem: string; take: string } {
  const ending = variant ? `.${variant}` : '';
  return {
    stem: name + outputAndLanguageSuffix(plan) + ending,
    take: `${TAKES_FOLDER}/${name}${ending}.take`,
  };
}

/** The files that a job may write under this name. Which sidecars it has is known only after rendering. */
export function possibleFiles(job: VideoJob, name: string): string[] {
  const { stem, take } = stemAndTake(job, name);
  const guide = job.plan.options.guide ? ['.guide.md', '.guide.html'] : [];
  return [
    ...[`.${job.plan.options.format}`, ...SIDECAR_SUFFIXES, ...guide].map((suffix) => stem + suffix),
    take,
  ];
}

/** Copies the video, its take, its stills and its guide to the output folder, and returns the manifest entry without its timings. */
export function publishVideo(
  job: VideoJob,
  name: string,
  result: JobResult & { documents: Documents },
  folder: OutputFolder,
  last?: ManifestEntry,
): ManifestEntry {
  const { rendered, input, status, documents, choice } = result;
  const { stem, take } = stemAndTake(job, name);
  const parts = inputParts(choice.file, job.plan);
  const video: Omit<Video, 'timings'> = {
    ...fileNames(rendered, stem),
    take,
    ...documents.fields,
    ...rendered.facts,
    ...currentWarnings(result, last),
    hashes: { input, machine: rendered.machine, files: hashFiles(rendered.files), ...parts },
  };
  const change = explainChange(parseVideo(last), video, choice, `${stem}.diff`);
  // A file of the user's in the way costs the pictures, and not the video.
  const isBlocked = folder.findForeign(change.files.map((file) => file.name)) !== undefined;
  const { changed, differences, files } = isBlocked
    ? explainChange(parseVideo(last), video, choice, undefined)
    : change;
  const copies = [...rendered.files].map(([suffix, source]) => ({ name: stem + suffix, source }));
  folder.write([...copies, ...documents.files, ...files, { name: take, source: choice.file }]);
  const { title, ...head } = identityFields(job, name);
  return { title, status, changed, differences, ...head, ...video };
}

/** A video that is kept gets the recorder's warnings of this run, in place of those of earlier runs. */
function currentWarnings(
  { rendered, choice }: JobResult,
  last?: ManifestEntry,
): Pick<Video, 'warnings' | 'recorderWarnings'> {
  const { fresh, stored } = choice.warnings;
  const outdated = [...stored, ...(last?.recorderWarnings ?? [])].filter(
    (warning) => !fresh.includes(warning),
  );
  const kept = rendered.facts.warnings.filter((warning) => !outdated.includes(warning));
  const added = fresh.filter((warning) => !stored.includes(warning));
  return {
    warnings: [...kept, ...fresh.filter((warning) => !kept.includes(warning))],
    recorderWarnings: added.length > 0 ? added : undefined,
  };
}

/** The entry for a skipped or failed job. It keeps the last good video, if there is one. */
export function entryWithoutNewVideo(
  job: VideoJob,
  name: string,
  skipReason: NonNullable<VideoJob['skipReason']>,
  last?: ManifestEntry,
): ManifestEntry {
  const { title, ...head } = identityFields(job, name);
  const video = parseVideo(last);
  return {
    title,
    ...skipReason,
    changed: false,
    ...head,
    ...video,
    ...(video && { source: last?.source }),
  } as ManifestEntry;
}

/** The entries of `earlier` that stay in the manifest after this run, with their status updated. */
export function keepEarlierEntries(
  earlier: ManifestEntry[],
  fresh: ManifestEntry[],
  tests: TestRecord[],
): ManifestEntry[] {
  const keys = new Set(fresh.map(entryKey));
  const finals = new Set(fresh.filter(({ reason }) => reason === undefined).map(entryKey));
  const testsById = new Map(tests.map((test) => [test.id, test]));
  return earlier.flatMap(({ differences: _, ...entry }): ManifestEntry | [] => {
    if (keys.has(entryKey(entry))) return [];
    const ran = (entry.source.tests ?? [entry.source]).flatMap(({ id }) => testsById.get(id) ?? []);
    if (ran.length > 0 && !entry.file) return [];
    if (entry.variant === 'draft' && finals.has(jobKey(entry.source.id, entry))) return [];
    if (entry.variant === 'failure' && ran.some(({ outcome }) => outcome === 'passed')) return [];
    const reason = ran.find((test) => test.reason !== undefined)?.reason;
    if (reason !== undefined && !entry.variant)
      return { ...entry, status: 'skipped', reason, changed: false };
    return { ...entry, status: entry.status === 'rendered' ? 'cached' : entry.status, changed: false };
  });
}

/**
 * Sorts by spec, so that a filtered run leaves the gallery in order. Within a spec, known entries keep their
 * places.
 */
export function sortEntries(earlier: ManifestEntry[], entries: ManifestEntry[]): ManifestEntry[] {
  const places = new Map(earlier.map(({ source }, index) => [source.id, index]));
  const position = ({ source }: ManifestEntry) => places.get(source.id) ?? earlier.length;
  const specPath = ({ source }: ManifestEntry) => source.spec ?? '';
  return entries.toSorted(
    (a, b) => specPath(a).localeCompare(specPath(b), 'en') || position(a) - position(b),
  );
}
