/** Takes samples, keeps them in `figures.json`, and prints their medians as Markdown. */
import fs from 'node:fs';
import { benchDir, readJson, write } from './folders.mjs';

export const FIGURES_FILE = benchDir('figures.json');
const startedAt = new Date().toISOString();

/** Appends at once, so that a later failure loses nothing. `startedAt` tells one `npm run bench` from another. */
export function save(measure, figures) {
  const earlier = fs.existsSync(FIGURES_FILE) ? readJson(FIGURES_FILE) : [];
  write(`${FIGURES_FILE}.new`, JSON.stringify([...earlier, { startedAt, measure, ...figures }], null, 2));
  fs.renameSync(`${FIGURES_FILE}.new`, FIGURES_FILE);
}

/**
 * Runs each side once a round, and returns the rounds as `{ [side]: figures }`. Every second round runs backwards, so
 * that a machine whose speed drifts favours no side. Sides that need an earlier one's files ask for `keepOrder`.
 */
export async function interleave(measure, runs, sides, { keepOrder } = {}) {
  const rounds = [];
  for (let run = 1; run <= runs; run++) {
    const order = Object.entries(sides);
    const round = {};
    for (const [side, sample] of run % 2 || keepOrder ? order : order.toReversed()) {
      round[side] = await sample();
      save(measure, { run, side, ...round[side] });
    }
    rounds.push(round);
  }
  return rounds;
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Each formatter takes one figure from every round, and gives the median, with the range if there is one. */
function formatter(unit, divisor, digits) {
  const format = (value) => (value / divisor).toFixed(digits);
  return (rounds, pick) => {
    const values = rounds.map(pick);
    const [low, high] = [Math.min(...values), Math.max(...values)].map(format);
    return `${format(median(values))}${unit}${low === high ? '' : ` (${low} to ${high})`}`;
  };
}

export const ratio = formatter('×', 1, 2);
export const seconds = formatter(' s', 1000, 1);
export const fileSize = formatter(' MB', 1e6, 2);
export const memorySize = formatter(' MB', 1e6, 0);

export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

/** A row for one figure of the side `a` against the same figure of the side `b`. */
export function ratioRow(label, rounds, [a, b], format = seconds, pick = ({ ms }) => ms) {
  row(
    label,
    ratio(rounds, (round) => pick(round[a]) / pick(round[b])),
    [a, b].map((side) => format(rounds, (round) => pick(round[side]))).join(' against '),
  );
}
