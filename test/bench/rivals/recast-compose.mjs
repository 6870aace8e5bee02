/** playwright-recast with what we do by default: cursor, click effect, zoom, voice and burned subtitles. */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const { traces, srt, out, speech, home } = JSON.parse(process.argv[2]);
const { Recast } = await import(
  pathToFileURL(createRequire(path.join(home, 'package.json')).resolve('playwright-recast'))
);

const readyMade = {
  name: 'ready-made',
  synthesize: async (text) => ({
    data: fs.readFileSync(speech[text].file),
    durationMs: speech[text].durationMs,
    format: { sampleRate: 24_000, channels: 1, codec: 'mp3' },
  }),
  estimateDurationMs: (text) => speech[text].durationMs,
  isAvailable: async () => true,
  dispose: async () => undefined,
};

await Recast.from(traces)
  .parse()
  .subtitlesFromSrt(srt)
  .autoZoom({ inputLevel: 1.5, clickLevel: 1.5 })
  .cursorOverlay()
  .clickEffect()
  .voiceover(readyMade)
  .render({ format: 'mp4', resolution: '1080p', fps: 30, burnSubtitles: true })
  .toFile(out);
