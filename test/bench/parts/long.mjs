/** How a render's time and memory grow with the video's length. */
import { openTake } from '../../../dist/src/take/reader.js';
import { TakeWriter } from '../../../dist/src/take/writer.js';
import { interleave, memorySize, ratio, ratioRow, seconds } from '../lib/figures.mjs';
import { workDir } from '../lib/folders.mjs';
import { render } from '../lib/screenwright.mjs';
import { filmTour } from './tour.mjs';

/** The rounds differ in their subtitles and title, so that no segment is reused, and share their speech. */
function repeated(file, rounds) {
  const source = openTake(file);
  const out = workDir(`rounds-${rounds}.take`);
  const writer = new TakeWriter(out);
  for (const { image } of source.take.pictures) writer.addBlob(source.blob(image));
  const inRound = (event, round) => {
    if (event.type === 'page') return { ...event, title: `Round ${round}` };
    return event.type === 'narration'
      ? { ...event, text: `${round}. ${event.text}`, spoken: event.text }
      : event;
  };
  const events = Array.from({ length: rounds }, (_, round) =>
    source.take.events.map((event) => inRound(event, round)),
  );
  writer.finish({ ...source.take, events: events.flat() });
  source.close();
  return out;
}

export async function long({ runs }) {
  const { take } = await filmTour();
  // One round alone has no change of page, which takes a second picture's memory at any length.
  const [twice, twentyTimes] = [2, 20].map((count) => repeated(take, count));
  const rounds = await interleave('A long video', runs, {
    short: () => render(twice, 'short', {}, { watchMemory: true }),
    long: () => render(twentyTimes, 'long', {}, { watchMemory: true }),
  });
  const times = ratio(rounds, ({ long, short }) => long.durationMs / short.durationMs);
  ratioRow(`A video ${times} as long: render time`, rounds, ['long', 'short'], seconds);
  ratioRow(
    'The same: peak memory, with ffmpeg',
    rounds,
    ['long', 'short'],
    memorySize,
    ({ peaks }) => peaks.runner,
  );
}
