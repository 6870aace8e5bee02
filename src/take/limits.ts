/** A take may come from another machine. These limits are far above real use, and bound its time and memory. */
export const LIMITS = {
  durationMs: 4 * 3_600_000,
  events: 50_000,
  pictures: 200_000,
  stills: 1000,
  narrationChars: 200_000,
  pieces: 64,
  canvases: 32,
  pictureSide: 16_384,
  picturePixels: 64_000_000,
  indexBytes: 128 * 2 ** 20,
  /** Arrays and objects within each other in the index. */
  nesting: 16,
  fileBytes: 1024 * 2 ** 20,
};
