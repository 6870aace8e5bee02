import { createCanvas } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { Pictures } from '../../src/render/pictures';

/** An image four pixels wide, with a red value for each row. */
function rows(...reds: number[]) {
  const context = createCanvas(4, reds.length).getContext('2d');
  for (const [y, red] of reds.entries()) {
    context.fillStyle = `rgb(${red}, 0, 0)`;
    context.fillRect(0, y, 4, 1);
  }
  return context.canvas.encodeSync('png');
}

const blobs = { top: rows(10, 20, 30, 40), bottom: rows(30, 40, 50, 60), patch: rows(210) };

function reader(sources) {
  const pictures = new Pictures(sources, async (id) => blobs[id]);
  return async (id: string) => {
    const context = createCanvas(4, 4).getContext('2d');
    context.drawImage(await pictures.get(id), 0, 0);
    return [0, 1, 2, 3].map((y) => context.getImageData(1, y, 1, 1).data[0]);
  };
}

test('a frame of a scroll is drawn from its pieces, and leaves their images as they are', async () => {
  const piece = (image, y, height, toY) => ({
    image,
    from: { x: 0, y, width: 4, height },
    to: { x: 0, y: toY },
  });
  const read = reader({
    between: { image: 'bottom', pieces: [piece('bottom', 0, 3, 1), piece('top', 1, 1, 0)] },
    end: { image: 'bottom' },
  });
  expect(await read('between')).toEqual([20, 30, 40, 50]);
  expect(await read('end')).toEqual([30, 40, 50, 60]);
});

test('a patch with an opacity lets its base show through, and the next patch does not', async () => {
  const read = reader({
    start: { image: 'top' },
    half: { image: 'patch', patch: { base: 'start', x: 0, y: 0, opacity: 0.5 } },
    end: { image: 'patch', patch: { base: 'half', x: 0, y: 0 } },
  });
  expect(Math.abs((await read('half'))[0] - 110)).toBeLessThanOrEqual(1);
  expect(await read('end')).toEqual([210, 20, 30, 40]);
});
