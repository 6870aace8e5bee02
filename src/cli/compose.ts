/** Films scenarios through the Playwright runner, and puts the videos where the user asked. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { outputAndLanguageSuffix } from '../compose/video/rendered-files';
import { copyDocuments } from '../compose/write-documents';
import { readEntries } from '../report/folder';
import { type ManifestEntry, parseVideo, type Video } from '../report/manifest';
import { type PendingFile, pendingCopy, writeTogether } from '../util/atomic-files';
import { explainError } from '../util/errors';
import { removeAbandonedFiles, temporaryName } from '../util/temp-files';
import { shownPath } from '../util/terminal';
import { slugify } from '../util/text/slug';
import { defaultFolder, parseDestination } from './destination';
import { UsageError } from './exit';
import { flagsToOptions, listVariants, type PageFlags, type VideoFlags } from './flags';
import { findProject } from './project';
import { type JobResult, REPORT_FOLDER, type ScenarioSource } from './runner/job';
import { runJob } from './runner/start';
import { type CommandResult, describeVideo, type SavedVideo } from './summary';

export interface ScenarioRequest {
  origin: ScenarioSource;
  /** The video's file name without its extension, unless `--out` gives one. */
  stem: string;
}

/** Where one scenario's files go. */
interface Target {
  /** A path with no extension. */
  base: string;
  takeFile: string;
  isOnlyVideo: boolean;
}

/** Copies a video, its sidecars, stills and guide, and its take from the reporter's folder. */
function copyVideoFiles(
  entry: ManifestEntry,
  from: string,
  { base, takeFile, isOnlyVideo }: Target,
): SavedVideo {
  const { hashes: _, take, ...video } = parseVideo(entry) as Video;
  const oldStem = path.parse(video.file).name;
  const newStem =
    base +
    (entry.variant === 'failure' ? '.failure' : '') +
    (isOnlyVideo ? '' : outputAndLanguageSuffix(entry));
  const copies: PendingFile[] = [];
  const queueCopy = (name: string) => {
    copies.push(pendingCopy(path.join(from, name), newStem + name.slice(oldStem.length)));
    return newStem + name.slice(oldStem.length);
  };
  const { file, subtitles, chapters, poster, storyboard } = video;
  const files = {
    file: queueCopy(file),
    subtitles: subtitles.map(queueCopy),
    chapters: chapters && queueCopy(chapters),
    poster: poster && queueCopy(poster),
    storyboard: storyboard && queueCopy(storyboard),
  };
  writeTogether([...copies, pendingCopy(path.join(from, take as string), takeFile)]);
  const documents = copyDocuments(video, path.join(from, oldStem), newStem);
  const { output, language } = entry;
  return describeVideo({ output, language, ...video, ...files, ...documents }, takeFile);
}

function saveFailure(
  { error, screenshot }: JobResult['recordings'][number],
  base: string,
): CommandResult['failures'] {
  if (!error) return [];
  if (!screenshot) return [{ message: error }];
  const kept = `${base}.failure.png`;
  writeTogether([pendingCopy(screenshot, kept)]);
  return [{ message: error.replace(shownPath(screenshot), () => shownPath(kept)), screenshot: kept }];
}

function collectResults(
  { errors, recordings }: JobResult,
  reportDir: string,
  bases: string[],
): CommandResult {
  const result: CommandResult = { videos: [], failures: errors.map((message) => ({ message })) };
  const entries = readEntries(reportDir);
  for (const [index, outcome] of recordings.entries()) {
    const base = bases[index] as string;
    const testEntries = entries.filter(({ source }) => source.id === outcome.testId);
    const made = testEntries.filter(({ file }) => file);
    // The last good take is replaced only by one from which every video was made.
    const hasFailed = outcome.error !== undefined || made.length < testEntries.length;
    const takeFile = `${base}${hasFailed ? '.failure' : ''}.take`;
    const target = { base, takeFile, isOnlyVideo: testEntries.length === 1 };
    result.videos.push(...made.map((entry) => copyVideoFiles(entry, reportDir, target)));
    result.failures.push(...saveFailure(outcome, base));
    if (outcome.error || errors.length > 0) continue;
    const reasons =
      testEntries.length > 0 ? testEntries.flatMap(({ reason }) => reason ?? []) : ['No video was made.'];
    result.failures.push(...[...new Set(reasons)].map((message) => ({ message })));
  }
  return result;
}

/** Films each scenario at each viewport and device that the flags name. */
export async function composeScenarios(
  requests: ScenarioRequest[],
  flags: VideoFlags & PageFlags,
  signal: AbortSignal,
): Promise<CommandResult> {
  const options = flagsToOptions(flags);
  const project = findProject(flags.playwrightConfig);
  const { dir: namedDir, stem, format } = parseDestination(flags.out);
  if (stem && requests.length > 1)
    throw new UsageError('With several scenarios, --out must be a folder, such as videos/.');
  const variants = listVariants(flags);
  const recordings = requests.flatMap((request) =>
    variants.map(({ label, use }) => ({
      origin: request.origin,
      use,
      name: (stem ?? request.stem) + (variants.length > 1 ? `-${slugify(label)}` : ''),
    })),
  );
  const names = recordings.map(({ name }) => name);
  const duplicate = names.find((name, index) => names.indexOf(name) !== index);
  if (duplicate)
    throw new UsageError(`Two videos would be named ${duplicate}. Compose them one by one, with --out.`);

  const dir = flags.keepTemp
    ? fs.mkdtempSync(path.join(os.tmpdir(), 'screenwright-kept-'))
    : path.resolve(os.tmpdir(), temporaryName());
  try {
    fs.mkdirSync(dir, { recursive: true, mode: 0o700 });
    const job = { project, projectName: flags.project, recordings, format, dir };
    const outcome = await runJob(job, { options, configFile: flags.config, signal });
    const outDir = namedDir ?? outcome.outputDir ?? defaultFolder(project.dir);
    const bases = names.map((name) => path.join(outDir, name));
    await removeAbandonedFiles(outDir);
    return {
      ...collectResults(outcome, path.join(dir, REPORT_FOLDER), bases),
      tempDir: flags.keepTemp ? dir : undefined,
    };
  } catch (error) {
    if (error instanceof Error) error.message = explainError(error);
    throw error;
  } finally {
    if (!flags.keepTemp) fs.rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
  }
}
