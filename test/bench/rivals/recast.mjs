/** Has Playwright record the tour, and playwright-recast compose it. */
import { writeSubtitles } from 'screenwright/subtitles';
import { node } from '../lib/command.mjs';
import { emptyFolder, readJson, workDir, write } from '../lib/folders.mjs';
import { describeFile, ffmpeg } from '../lib/media.mjs';
import { playwright, specFile } from '../lib/screenwright.mjs';
import { RECORDER_ENV, rivalsDir } from './install.mjs';

async function cutSpeech(ours) {
  const speech = {};
  for (const [index, { text, startMs, endMs }] of ours.narration.entries()) {
    const file = workDir('recast', `${index}.mp3`);
    const span = ['-ss', `${startMs}ms`, '-to', `${endMs}ms`];
    await ffmpeg(...span, '-i', ours.file, '-vn', '-ac', '1', '-ar', '24000', file);
    speech[text] = { file, durationMs: endMs - startMs };
  }
  return speech;
}

/** `ours` is our video of the tour, which gives it the same pace and ready-made speech. Only its two commands count. */
export async function runRecast(ours, env) {
  emptyFolder(workDir('recast'));
  const job = {
    traces: workDir('recast', 'results'),
    srt: workDir('recast', 'cues.srt'),
    out: workDir('recast', 'tour.mp4'),
    speech: await cutSpeech(ours),
    home: rivalsDir(),
  };
  const lengthsMs = ours.narration.map(
    ({ startMs, endMs }, index, all) => (all[index + 1]?.startMs ?? endMs) - startMs,
  );
  const record = await playwright('recast', specFile('paced'), {
    env: { ...env, ...RECORDER_ENV, BENCH_CUE_LENGTHS: JSON.stringify(lengthsMs) },
  });
  write(job.srt, writeSubtitles(readJson(workDir('recast', 'results', 'cues.json')), 'srt'));
  const compose = await node(['test/bench/rivals/recast-compose.mjs', JSON.stringify(job)]);
  return {
    ms: record.ms + compose.ms,
    floorMs: record.floorMs + compose.floorMs,
    recordMs: record.ms,
    composeMs: compose.ms,
    ...(await describeFile(job.out)),
  };
}
