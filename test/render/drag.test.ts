/** A drag of a few steps, which the video slows down. */
import { expect, test } from 'vitest';
import { cursorAt } from '../../src/direct/cursor';
import { Film, png } from './film';

const STEP = 40;
const STEPS = [1, 2, 3, 4, 5, 6];

/** A black bar on white, whose right edge is dragged. */
const bar = (step: number, scale: number) => (context) => {
  context.fillStyle = '#fff';
  context.fillRect(0, 0, 9999, 9999);
  context.fillStyle = '#000';
  context.fillRect(0, 0, scale * STEP * (step + 1), scale * 20);
};

test.each(['patches', 'whole pictures'])(
  'what is dragged moves in every frame and stays with the cursor, in %s',
  async (kind) => {
    const film = new Film();
    film.viewport = { width: 320, height: 180 };
    film.show(bar(0, 2));
    const path = STEPS.map((step) => {
      const patch = { base: film.pictures.length - 1, x: 0, y: 0 };
      const source =
        kind === 'patches'
          ? { image: film.blob(png(640, 40, bar(step, 2))), patch }
          : { image: film.blob(png(320, 180, bar(step, 1))) };
      return { point: { x: STEP * (step + 1), y: 100 }, picture: film.picture([film.whole()], source) };
    });
    film.act('drag', film.whole(), { point: { x: STEP, y: 100 }, path });
    const { edit, scan } = await film.shoot({
      size: film.viewport,
      frame: false,
      zoom: false,
      subtitles: false,
    });

    const [{ startFrame, endFrame }] = edit.tracks.cursor.presses;
    const darkness = (frame) => Array.from({ length: 320 }, (_, x) => 1 - frame.pixel(x, 10)[0] / 255);
    const from = startFrame + 4;
    const edges = await scan((frame) => darkness(frame).reduce((sum, dark) => sum + dark), {
      from,
      to: endFrame,
    });
    expect(edges.length).toBeGreaterThan(20);
    for (const [at, edge] of edges.entries()) {
      expect(Math.abs(edge - cursorAt(edit.tracks.cursor, from + at, edit.fps).tip.x)).toBeLessThan(STEP / 4);
      if (at > 0) expect(edge - edges[at - 1]).toBeGreaterThan(1);
    }
    expect(edges.at(-1)).toBeCloseTo(7 * STEP, 0);
  },
);
