/** Synthesizes a video's speech and mixes its soundtrack. */
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Edit } from '../../direct/edit';
import type { LineSpeech } from '../../direct/input';
import { mixSoundtrack } from '../../media/audio/mix';
import { bytesToSamples } from '../../media/audio/pcm';
import { soundArguments } from '../../media/codecs';
import { fileArgument } from '../../media/ffmpeg';
import type { EncodedSound } from '../../media/mux';
import type { Take } from '../../take/schema';
import { allOrAbort } from '../../util/concurrency';
import { findPauses } from '../../voice/silence';
import type { Speech } from '../../voice/speech';
import { codeHash, hashOf, hashOptions } from '../cache/cache-keys';
import type { Clips } from './prepare-clips';
import { extractBlob, type VideoContext, warn } from './video-context';

export interface Voiceover {
  voice?: string;
  /** By the index of the narration event. */
  speech: Map<number, Speech & LineSpeech>;
}

export async function narrate(video: VideoContext, take: Take): Promise<Voiceover> {
  const { resources, plan, onProgress } = video;
  const speech = new Map<number, Speech & LineSpeech>();
  const lines = take.events.flatMap((event, index) =>
    event.type === 'narration' ? { ...event, index } : [],
  );
  if (!plan.options.voice || lines.length === 0) return { speech };

  const narrator = await resources.narrator(plan.options.voice, plan.language, onProgress);
  const report = () => onProgress({ stage: 'voice', done: speech.size, total: lines.length });
  report();
  const tasks = lines.map(({ text, spoken, audio, over, index }) => async (signal: AbortSignal) => {
    const line = await narrator.speak(
      { text, spoken, audioFile: audio && extractBlob(video, audio) },
      signal,
    );
    // Only a line over actions is ever cut.
    const pauses = over ? findPauses(bytesToSamples(await fs.readFile(line.file))) : undefined;
    speech.set(index, { ...line, pauses });
    report();
  });
  await allOrAbort(tasks, resources.signal);
  await resources.freeVoiceMemory();
  warn(video, narrator.warnings);
  for (const { index } of lines) warn(video, speech.get(index)?.warnings);
  return { voice: narrator.name, speech };
}

/** Returns the encoded soundtrack, or undefined for a silent video. A video for a site always has one. */
export async function mix(
  video: VideoContext,
  edit: Edit,
  { speech }: Voiceover,
  clips: Clips,
  signal: AbortSignal,
): Promise<EncodedSound | undefined> {
  const { options, encoding } = video.plan;
  const toMs = (frame: number) => (frame * 1000) / edit.fps;
  const soundtrack = {
    durationMs: toMs(edit.frameCount),
    speech: edit.narration.flatMap(({ eventIndex, pieces }) => {
      const line = speech.get(eventIndex);
      return line
        ? pieces.map(({ startFrame, ...part }) => ({ file: line.file, startMs: toMs(startFrame), ...part }))
        : [];
    }),
    clips: edit.clips.flatMap(({ media, startFrame, endFrame }) => {
      const clip = clips.get(media);
      return clip?.durationMs
        ? { file: clip.file, startMs: toMs(startFrame), durationMs: toMs(endFrame - startFrame) }
        : [];
    }),
    effects: edit.sounds.map(({ kind, frame }) => ({ kind, atMs: toMs(frame) })),
  };
  const { music, clicks, keys } = options.sound;
  const hasSound = soundtrack.speech.length > 0 || soundtrack.clips.length > 0 || music || clicks || keys;
  if (!(hasSound || encoding.upload) || encoding.format === 'gif') return undefined;
  const { resources, dir } = video;
  const soundFile = path.join(dir, `sound.${encoding.format}`);
  const isMono = !music && soundtrack.clips.length === 0;
  // Speech and clip files are named by their content hash, so their base names are enough for the key.
  const content = JSON.stringify(soundtrack, (name, value) =>
    name === 'file' ? path.basename(value) : value,
  );
  const key = hashOf(
    codeHash(),
    await resources.machineHash(),
    encoding.format,
    encoding.upload?.soundKbps,
    hashOptions({ sound: options.sound }),
    content,
  );
  if (await resources.cache.restore(key, soundFile)) return { file: soundFile, isMono };

  const ffmpeg = await resources.ffmpeg();
  const wavFile = path.join(dir, 'sound.wav');
  await mixSoundtrack({ ...soundtrack, options, ffmpeg }, wavFile, signal);
  await ffmpeg.run(
    [
      '-i',
      fileArgument(wavFile),
      ...soundArguments(encoding.format, isMono, encoding.upload),
      fileArgument(soundFile),
    ],
    { signal },
  );
  await resources.cache.keep(key, soundFile);
  return { file: soundFile, isMono };
}
