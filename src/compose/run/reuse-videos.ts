/** Finds a video that need not be made again: the last run's, or one that a shard made. */
import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { factsSchema, type Video } from '../../report/manifest';
import { pendingContent, writeTogether } from '../../util/atomic-files';
import { codeHash, hashFile, hashOf, hashOptions } from '../cache/cache-keys';
import type { Resources } from '../shared-resources';
import type { VideoPlan } from '../video/plan-videos';
import { ALL_SUFFIXES, hashFiles, pendingCopies, type RenderedFiles } from '../video/rendered-files';

const metadataSchema = factsSchema.extend({
  hashes: z.object({ input: z.string(), machine: z.string(), files: z.string() }),
});

export function inputParts(
  takeFile: string,
  { options }: VideoPlan,
): Record<'take' | 'options' | 'code', string> {
  return { take: hashFile(takeFile), options: hashOptions({ ...options, guide: false }), code: codeHash() };
}

/** Hashes every input that affects a video, except the machine. */
export function inputHash(takeFile: string, plan: VideoPlan, configDir: string): string {
  const { options, language } = plan;
  const { voice } = options;
  const model = voice && voice.engine === 'piper' && voice.name ? path.resolve(configDir, voice.name) : '';
  const modelFiles = [model, `${model}.json`].filter(
    (file) => model.endsWith('.onnx') && fs.existsSync(file),
  );
  return hashOf(inputParts(takeFile, plan), language, modelFiles.map(hashFile));
}

/** Finds the files named `stem` plus a suffix. Undefined unless they and `input` match the hashes in `metadata`. */
function findVerifiedFiles(
  stem: string,
  suffixes: string[],
  metadata: unknown,
  input: string,
): RenderedFiles | undefined {
  const { data } = metadataSchema.safeParse(metadata);
  if (data?.hashes.input !== input) return undefined;
  const { hashes, ...facts } = data;
  const isFile = (suffix: string) => fs.lstatSync(stem + suffix, { throwIfNoEntry: false })?.isFile();
  const files = new Map(suffixes.filter(isFile).map((suffix) => [suffix, stem + suffix]));
  if (hashFiles(files) !== hashes.files) return undefined;
  return { facts, files, machine: hashes.machine, voiceMs: 0 };
}

/** False if a fallback voice was used and another is available now, or if a custom engine has no `cacheKey`. */
async function hasSameVoice(
  resources: Resources,
  { options: { voice }, language }: VideoPlan,
  { facts }: RenderedFiles,
  ofShard: RenderedFiles | undefined,
): Promise<boolean> {
  if (!voice || !facts.voice) return true;
  if (voice.engine === 'custom') return voice.use.cacheKey !== undefined;
  if (facts.voice.startsWith(voice.engine) || facts.voice === ofShard?.facts.voice) return true;
  return (await resources.narrator(voice, language, () => undefined)).name === facts.voice;
}

/**
 * The last run's files for this video, if its inputs, machine and voice are unchanged. `ofShard` is what a shard made
 * of the new take. A merge often has other fonts than its shards, so their machine and voice count as unchanged too.
 */
export async function findLastRunFiles(
  resources: Resources,
  plan: VideoPlan,
  input: string,
  video: Video,
  ofShard?: RenderedFiles,
): Promise<RenderedFiles | undefined> {
  const { cache, outputDir } = resources.config.options;
  if (!cache) return undefined;
  const stem = video.file.slice(0, -path.extname(video.file).length);
  const names = [video.file, ...video.subtitles, video.chapters, video.poster, video.storyboard];
  const suffixes = ALL_SUFFIXES.filter((suffix) => names.includes(stem + suffix));
  const rendered = findVerifiedFiles(path.join(outputDir, stem), suffixes, video, input);
  if (!rendered) return undefined;
  const { machine } = rendered;
  if (machine !== ofShard?.machine && machine !== (await resources.machineHash())) return undefined;
  return (await hasSameVoice(resources, plan, rendered, ofShard)) ? rendered : undefined;
}

const shardStem = (input: string) => `screenwright-${input}`;

/** Copies a video's files beside a shard's blob report, so that the merge can reuse them. */
export function saveForMerge(rendered: RenderedFiles, input: string, blobDir: string): void {
  const metadata = {
    ...rendered.facts,
    hashes: { input, machine: rendered.machine, files: hashFiles(rendered.files) },
  };
  const stem = shardStem(input);
  writeTogether([
    ...pendingCopies(rendered, blobDir, stem),
    pendingContent(JSON.stringify(metadata), path.join(blobDir, `${stem}.json`)),
  ]);
}

/** Undefined if the shard's files are missing or damaged. That is not an error: the merge renders the video itself. */
export function findShardFiles(input: string, blobDir: string): RenderedFiles | undefined {
  const stem = path.join(blobDir, shardStem(input));
  try {
    return findVerifiedFiles(stem, ALL_SUFFIXES, JSON.parse(fs.readFileSync(`${stem}.json`, 'utf8')), input);
  } catch {
    return undefined;
  }
}
