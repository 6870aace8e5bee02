/** The files of a finished video, with their names and hashes. */
import path from 'node:path';
import { DEFAULT_OUTPUT } from '../../config/layers';
import type { Video, VideoFacts } from '../../report/manifest';
import { type PendingFile, pendingCopy } from '../../util/atomic-files';
import { slugify } from '../../util/text/slug';
import { hashFile, hashOf } from '../cache/cache-keys';
import type { VideoPlan } from './plan-videos';

export interface RenderedFiles {
  facts: VideoFacts;
  /** Paths by suffix, such as `.mp4` or `.poster.jpg`. */
  files: Map<string, string>;
  /** The hash of the machine that made it. */
  machine: string;
  voiceMs: number;
}

export const SUFFIXES = { chapters: '.chapters.vtt', poster: '.poster.jpg', storyboard: '.storyboard.jpg' };
const VIDEO_SUFFIXES = ['.mp4', '.webm', '.gif'];
const SUBTITLE_SUFFIXES = ['.srt', '.vtt', '.ass'];
export const SIDECAR_SUFFIXES = [...SUBTITLE_SUFFIXES, ...Object.values(SUFFIXES)];
export const ALL_SUFFIXES = [...VIDEO_SUFFIXES, ...SIDECAR_SUFFIXES];

/** Such as `--tiktok.de`. Base names contain no double dash and no dot, so two videos never get the same file name. */
export function outputAndLanguageSuffix({
  output,
  language,
}: Pick<VideoPlan, 'output' | 'language'>): string {
  return `${output === DEFAULT_OUTPUT ? '' : `--${slugify(output)}`}${language ? `.${language}` : ''}`;
}

export function hashFiles(files: RenderedFiles['files']): string {
  return hashOf(ALL_SUFFIXES.map((suffix) => files.has(suffix) && hashFile(files.get(suffix) as string)));
}

/** The manifest's file fields, for a video whose file names start with `stem`. */
export function fileNames(
  { files }: RenderedFiles,
  stem: string,
): Pick<Video, 'file' | 'subtitles' | keyof typeof SUFFIXES> {
  const named = (...suffixes: string[]) =>
    suffixes.filter((suffix) => files.has(suffix)).map((suffix) => stem + suffix);
  return {
    file: named(...VIDEO_SUFFIXES)[0] as string,
    subtitles: named(...SUBTITLE_SUFFIXES),
    chapters: named(SUFFIXES.chapters)[0],
    poster: named(SUFFIXES.poster)[0],
    storyboard: named(SUFFIXES.storyboard)[0],
  };
}

/** The copies that put the video's files in `dir`, with names that start with `stem`. */
export function pendingCopies({ files }: RenderedFiles, dir: string, stem: string): PendingFile[] {
  return [...files].map(([suffix, source]) => pendingCopy(source, path.join(dir, stem + suffix)));
}
