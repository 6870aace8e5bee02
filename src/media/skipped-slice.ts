/** Writes an H.264 slice that skips every macroblock, in CABAC. Clause and table numbers are those of ITU-T H.264. */

/** The NAL header of a slice that later frames may refer to. */
export const REFERENCE_SLICE = 0x41;
/** `first_mb_in_slice` 0, `slice_type` P and `pic_parameter_set_id` 0. Four bits of `frame_num` follow. */
export const SLICE_START = 0b1_00110_1;

/** The header's fields after `SLICE_START`, 7.3.3. */
const HEADER = {
  frameNumber: '0000',
  noOverrides: '000',
  /** `cabac_init_idc` 2. */
  contextTable: '011',
  /** `slice_qp_delta` 25, for a quantiser of 51. It changes no pixel, and makes a skip as likely as it can start. */
  quantiser: '00000110010',
  noDeblocking: '010',
};

/**
 * Table 9-44, from state 44 to the last. With that header, the context of `mb_skip_flag` starts in state 44 (9.3.1.1),
 * and each skip moves it on by one.
 */
const UNLIKELY_RANGES = [
  [14, 18, 21, 24],
  [14, 17, 20, 23],
  [13, 16, 19, 22],
  [12, 15, 18, 21],
  [12, 14, 17, 20],
  [11, 14, 16, 19],
  [11, 13, 15, 18],
  [10, 12, 15, 17],
  [10, 12, 14, 16],
  [9, 11, 13, 15],
  [9, 11, 12, 14],
  [8, 10, 12, 14],
  [8, 9, 11, 13],
  [7, 9, 11, 12],
  [7, 9, 10, 12],
  [7, 8, 10, 11],
  [6, 8, 9, 11],
  [6, 7, 9, 10],
  [6, 7, 8, 9],
];

/**
 * The arithmetic code (9.3.4) of `mb_skip_flag` and `end_of_slice_flag` for each macroblock. Every flag but the last has
 * its likelier value, so the interval's low end stays at 0, and each doubling of its range writes a 0.
 */
function sliceData(macroblocks: number): string {
  let range = 510;
  let zeros = 0;
  const narrow = (by: number): void => {
    for (range -= by; range < 256; range *= 2) zeros++;
  };
  for (let index = 0; index < macroblocks; index++) {
    if (index > 0) narrow(2);
    const ranges = UNLIKELY_RANGES[Math.min(index, UNLIKELY_RANGES.length - 1)] as number[];
    narrow(ranges[(range >> 6) & 3] as number);
  }
  // The end of the slice is the top two values of the range. The odd one also ends in the stop bit.
  return '0'.repeat(zeros) + ((range - 2) | 1).toString(2).padStart(9, '0');
}

function toBytes(bits: string, padding: '0' | '1'): number[] {
  return (bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, padding), 2));
}

/** Puts a 3 after two zeros wherever the next byte could make them a start code, 7.4.1. */
function escapeStartCodes(bytes: readonly number[]): number[] {
  const escaped: number[] = [];
  for (const byte of bytes) {
    if (byte <= 3 && escaped.at(-1) === 0 && escaped.at(-2) === 0) escaped.push(3);
    escaped.push(byte);
  }
  return escaped;
}

/** The whole NAL unit, with a `frame_num` of 0. */
export function skippedSlice({ width, height }: { width: number; height: number }): Buffer {
  const header = toBytes(SLICE_START.toString(2) + Object.values(HEADER).join(''), '1');
  const data = toBytes(sliceData(Math.ceil(width / 16) * Math.ceil(height / 16)), '0');
  return Buffer.from([REFERENCE_SLICE, ...escapeStartCodes([...header, ...data])]);
}
