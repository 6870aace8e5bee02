/**
 * Puts repeated frames into an H.264 stream without an encoder. Most frames of a demo equal the one before, and x264
 * would take as long to find that out as to encode a moving cursor. In the stream, such a frame is one slice that
 * skips every macroblock: about 60 bytes at 1080p.
 */
import { REFERENCE_SLICE, SLICE_START, skippedSlice } from './skipped-slice';

/**
 * x264 settings that make every slice header predictable: one reference frame, no weights or reordering, no key frame but the
 * first, CABAC, and parameter sets that do not depend on the quantiser.
 */
export const SPLICEABLE_X264 =
  'ref=1:bframes=0:weightp=0:cabac=1:stitchable=1:scenecut=0:keyint=infinite:force-cfr=1';

const START_CODE = Buffer.from([0, 0, 0, 1]);
const NAL = { keySlice: 5, sei: 6, pictureParameters: 8 };
/** The first bits of a picture parameter set with CABAC, one reference frame, no weights and a quantiser of 26. */
const PICTURE_PARAMETERS_START = 0b1_1_1_0_1_1_1_0_00_1;
const FRAME_NUMBERS = 16;

function* splitNalUnits(stream: Buffer): Generator<Buffer> {
  const code = START_CODE.subarray(1);
  for (let at = stream.indexOf(code); at >= 0; ) {
    const next = stream.indexOf(code, at + code.length);
    const end = next < 0 ? stream.length : next - (stream[next - 1] === 0 ? 1 : 0);
    yield stream.subarray(at + code.length, end);
    at = next;
  }
}

/** The first sixteen bits of a slice's header, with `frame_num` set for the frame at `index`. */
function sliceHeaderBits(slice: Buffer, index: number): number {
  return (SLICE_START << 9) | ((index % FRAME_NUMBERS) << 5) | (slice.readUInt16BE(1) & 0b11111);
}

/**
 * The packets of a whole run of frames, given a stream that x264 made from only those that are not repeats.
 * Returns undefined if the stream does not follow the `SPLICEABLE_X264` settings.
 */
export function withRepeats(
  stream: Buffer,
  isRepeat: readonly boolean[],
  size: { width: number; height: number },
): Buffer[] | undefined {
  // The only SEI is x264's name and settings.
  const units = [...splitNalUnits(stream)].filter((unit) => (unit.readUInt8(0) & 31) !== NAL.sei);
  const keyEnd = units.findIndex((unit) => (unit.readUInt8(0) & 31) === NAL.keySlice) + 1;
  const slices = units.slice(keyEnd);
  const hasExpectedHeader = (slice: Buffer, index: number): boolean =>
    slice[0] === REFERENCE_SLICE && slice.readUInt16BE(1) === sliceHeaderBits(slice, index + 1);
  const changedCount = isRepeat.filter((repeats) => !repeats).length;
  const parameters = units.find((unit) => (unit.readUInt8(0) & 31) === NAL.pictureParameters);
  if (!parameters || parameters.readUInt16BE(1) >> 5 !== PICTURE_PARAMETERS_START) return undefined;
  if (keyEnd === 0 || slices.length !== changedCount - 1 || !slices.every(hasExpectedHeader))
    return undefined;

  const skipped = skippedSlice(size);
  return isRepeat.map((repeats, index) => {
    if (index === 0) return Buffer.concat(units.slice(0, keyEnd).flatMap((unit) => [START_CODE, unit]));
    const slice = (repeats ? undefined : slices.shift()) ?? skipped;
    const packet = Buffer.concat([START_CODE, slice]);
    packet.writeUInt16BE(sliceHeaderBits(slice, index), START_CODE.length + 1);
    return packet;
  });
}
