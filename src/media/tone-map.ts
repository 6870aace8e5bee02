/** Converts HDR colours (BT.2100) to SDR. ffmpeg gets the result as a lookup table, since not every build has `zscale`. */

export type HdrTransfer = 'hlg' | 'pq';

/** The brightness of white paper or a white page in HDR, by ITU-R BT.2408. */
const WHITE_NITS = 203;
const HLG_PEAK_NITS = 1000;
const SDR_GAMMA = 2.4;
/** SDR values up to this one stay as they are. All brighter ones share the rest of the range. */
const KNEE = 0.94;
/** The largest table that ffmpeg 4 reads. */
const TABLE_SIZE = 64;

const BT2020_TO_BT709 = [
  [1.6605, -0.5876, -0.0729],
  [-0.1246, 1.1329, -0.0083],
  [-0.0182, -0.1006, 1.1188],
] as const;

const TO_NITS: Record<HdrTransfer, (signal: number) => number> = {
  hlg(signal) {
    const scene =
      signal <= 0.5 ? signal ** 2 / 3 : (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
    // The display's gamma goes on each channel, not on luminance, so that colours match those of ffmpeg's `zscale`.
    return HLG_PEAK_NITS * scene ** 1.2;
  },
  pq(signal) {
    const power = signal ** (1 / 78.84375);
    return (
      10_000 * (Math.max(0, power - 0.8359375) / (18.8515625 - 18.6875 * power)) ** (1 / 0.1593017578125)
    );
  },
};

/** Takes BT.2020 light, where 1 is white. A channel outside BT.709 stays negative, so that ffmpeg clips it after it interpolates. */
function toSdr(red: number, green: number, blue: number): number[] {
  const channels = BT2020_TO_BT709.map((row) => {
    const light = row[0] * red + row[1] * green + row[2] * blue;
    return Math.sign(light) * Math.abs(light) ** (1 / SDR_GAMMA);
  });
  const brightest = Math.max(...channels);
  if (brightest <= KNEE) return channels;
  const excess = (brightest - KNEE) / (1 - KNEE);
  // One gain for all three channels keeps the hue of a highlight.
  const gain = (KNEE + ((1 - KNEE) * excess) / (1 + excess)) / brightest;
  return channels.map((value) => value * gain);
}

/** The text of a `.cube` file for ffmpeg's `lut3d` filter. */
export function toneMapTable(transfer: HdrTransfer): string {
  const levels = Array.from(
    { length: TABLE_SIZE },
    (_, index) => TO_NITS[transfer](index / (TABLE_SIZE - 1)) / WHITE_NITS,
  );
  const format = (value: number) => Math.round(value * 1e4) / 1e4;
  const lines = [`LUT_3D_SIZE ${TABLE_SIZE}`];
  for (const blue of levels)
    for (const green of levels)
      for (const red of levels) lines.push(toSdr(red, green, blue).map(format).join(' '));
  return `${lines.join('\n')}\n`;
}
