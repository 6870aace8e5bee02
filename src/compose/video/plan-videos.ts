/** Decides which videos a take gives: one for each output and language. */
import fs from 'node:fs';
import path from 'node:path';
import { OptionsError } from '../../config/error';
import { type Config, type Layer, type Output, resolveOutputs } from '../../config/layers';
import { type VideoOptions, videoSchema } from '../../config/options';
import { ORIGINAL_LANGUAGE, parseResolution } from '../../config/output';
import { filesIn } from '../../config/shape';
import { unpackOptions } from '../../config/take-options';
import type { Encoding } from '../../media/codecs';
import { UPLOAD_RULES } from '../../media/upload-rules';
import { findLanguage, readTranslations } from '../../subtitles/translations';
import { checkPictureSize } from '../../take/check';
import { openTake } from '../../take/reader';
import { imageSize } from '../../util/image-size';
import type { TempFolder } from '../temp-folder';

export interface VideoPlan {
  output: string;
  /** Absent for the untranslated video. */
  language?: string;
  options: VideoOptions;
  encoding: Encoding;
}

const DRAFT = { shortSide: 480, fps: 15 };
/** Browsers slow down a GIF whose frames last under 20 ms. */
const MAX_GIF_FPS = 50;

function chooseEncoding({ format, quality, resolution, fps, draft, preset }: VideoOptions): Encoding {
  const size = parseResolution(resolution);
  if (!draft) {
    return {
      format,
      quality,
      ...size,
      fps: format === 'gif' && fps > MAX_GIF_FPS ? Math.round(fps / 2) : fps,
      ...(preset && format === 'mp4' && { upload: UPLOAD_RULES[preset] }),
    };
  }
  const scale = Math.min(1, DRAFT.shortSide / Math.min(size.width, size.height));
  const even = (side: number) => 2 * Math.round((side * scale) / 2);
  return {
    format,
    quality: 'draft',
    width: even(size.width),
    height: even(size.height),
    fps: Math.min(fps, DRAFT.fps),
  };
}

function chooseLanguages({ translations: file, languages }: VideoOptions): (string | undefined)[] {
  const listed = file ? readTranslations(fs.readFileSync(file), file).translations : new Map();
  const all = [...new Set([ORIGINAL_LANGUAGE, ...listed.keys()])];
  const chosen = (languages ?? all).map((language) => {
    if (language === ORIGINAL_LANGUAGE) return undefined;
    const tag = findLanguage(listed, language);
    if (tag) return tag;
    const place = file ?? 'a translation file, named by the option translations';
    throw new OptionsError(
      `Screenwright: languages has "${language}", which must be in ${place}. Allowed: ${all.join(', ')}.`,
    );
  });
  return [...new Set(chosen)];
}

function planOutput({ name, options }: Output): VideoPlan[] {
  const missing = filesIn(videoSchema, options).find(
    (file) => !fs.existsSync(file) || fs.statSync(file).isDirectory(),
  );
  if (missing) {
    const fix =
      missing === options.translations
        ? ' Run once without the option translations; "screenwright translate" then writes the file.'
        : '';
    throw new OptionsError(`Screenwright: the options name the file ${missing}, which does not exist.${fix}`);
  }
  return chooseLanguages(options).map((language) => ({
    output: name,
    language,
    options,
    encoding: chooseEncoding(options),
  }));
}

/** The videos of a test that sets no options of its own. */
export function planDefaults(config: Config): VideoPlan[] {
  return resolveOutputs(config).flatMap(planOutput);
}

/** Names the engine and model that this plan's voice may download, read or call. Undefined if it needs none. */
function voiceSource({ options: { voice }, language }: VideoPlan): string | undefined {
  if (voice === false || voice.engine === 'flite') return undefined;
  if (voice.engine !== 'piper' && voice.engine !== 'kokoro') return voice.engine;
  return [voice.engine, voice.name ?? language].filter(Boolean).join(':');
}

function checkVoicesAllowed(plans: VideoPlan[], config: Config): void {
  const allowed = new Set([undefined, ...planDefaults(config).map(voiceSource)]);
  const voice = plans.map(voiceSource).find((source) => !allowed.has(source));
  if (!voice) return;
  throw new OptionsError(
    `Screenwright: the take asks for the voice ${voice}, which this run's options do not name. A take from elsewhere may not choose what is read or fetched. If you recorded it, set the option trustTakes.`,
  );
}

function readTakeOptions(takeFile: string, tempFolder: TempFolder): Layer[] {
  const { take, blob, close } = openTake(takeFile);
  try {
    let dir: string | undefined;
    return unpackOptions(take, (blobId, name) => {
      dir ??= tempFolder.folder('options');
      const content = blob(blobId);
      checkPictureSize(imageSize(content) ?? { width: 0, height: 0 });
      fs.writeFileSync(path.join(dir, name), content);
      return path.join(dir, name);
    });
  } finally {
    close();
  }
}

/** `isOwn` means that this run recorded the take, so its options are trusted. */
export function planTake(
  takeFile: string,
  config: Config,
  tempFolder: TempFolder,
  isOwn: boolean,
): VideoPlan[] {
  const plans = resolveOutputs(config, readTakeOptions(takeFile, tempFolder)).flatMap(planOutput);
  if (!isOwn && !config.options.trustTakes) checkVoicesAllowed(plans, config);
  return plans;
}
