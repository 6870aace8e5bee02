/** Rows on how a video is encoded: the render's time, the file's size and its fidelity. */
import { fileSize, interleave, ratioRow, row, save } from './figures.mjs';
import { describeCarefulEncode, ssim, timeFastEncode } from './media.mjs';
import { render } from './screenwright.mjs';

/** Renders the take as a command of its own, since a narrated run speaks and draws at the same time. */
export async function reportRenderTime(name, { take, file }, runs) {
  const rounds = await interleave(`${name}: render`, runs, {
    render: () => render(take, 'render'),
    veryfast: () => timeFastEncode(file),
  });
  ratioRow(`${name}: render against a \`veryfast\` CRF 18 re-encode`, rounds, ['render', 'veryfast']);
}

/** These follow from the take, and not from the machine's speed, so they are measured once. */
export async function reportSizeAndFidelity(name, ours) {
  const medium = await describeCarefulEncode(ours.file);
  // Sound that the re-encode makes larger would make our file look better, so it counts at our size at most.
  medium.bytes -= Math.max(0, medium.soundBytes - ours.soundBytes);
  const { bytes, pictureBytes, soundBytes } = ours;
  save(`${name}: size`, { ours: { bytes, pictureBytes, soundBytes }, medium });
  const sizeRow = (label, pick) => ratioRow(label, [{ ours, medium }], ['ours', 'medium'], fileSize, pick);
  sizeRow(`${name}: file against a \`medium\` CRF 23 re-encode`, (file) => file.bytes);
  if (soundBytes > 0) sizeRow(`${name}: the same, picture alone`, (file) => file.pictureBytes);

  const lossless = await render(ours.take, 'lossless', { quality: 'lossless' });
  const { mean, worst } = await ssim(ours.file, lossless.file);
  save(`${name}: SSIM`, { mean, worst });
  row(`${name}: SSIM against a lossless render`, mean.toFixed(4), `${worst.toFixed(4)} in the worst frame`);
}
