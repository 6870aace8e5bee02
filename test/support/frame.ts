export type Rgb = [number, number, number];
export type Box = { x: number; y: number; width: number; height: number };

/** The largest difference in any channel. */
export const colorDistance = (a: Rgb, b: Rgb) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

/** A decoded picture: three bytes a pixel, row by row. */
export class Frame {
  constructor(
    readonly width: number,
    readonly height: number,
    readonly data: Buffer,
  ) {}

  pixel(x: number, y: number): Rgb {
    const [column, row] = [Math.floor(x), Math.floor(y)];
    if (!(column >= 0 && column < this.width && row >= 0 && row < this.height)) {
      throw new RangeError(`(${x}, ${y}) is outside a ${this.width}x${this.height} frame`);
    }
    const at = (row * this.width + column) * 3;
    return [this.data[at], this.data[at + 1], this.data[at + 2]];
  }

  /** The box round the pixels that match, and their count; `undefined` when none does. */
  find(matches: (pixel: Rgb, x: number, y: number) => boolean, within?: Box) {
    const { x, y, width, height } = within ?? { x: 0, y: 0, width: this.width, height: this.height };
    let [left, top, right, bottom, count] = [Infinity, Infinity, -1, -1, 0];
    for (let row = Math.max(0, Math.floor(y)); row < Math.min(this.height, y + height); row++) {
      for (let column = Math.max(0, Math.floor(x)); column < Math.min(this.width, x + width); column++) {
        if (!matches(this.pixel(column, row), column, row)) continue;
        left = Math.min(left, column);
        right = Math.max(right, column);
        top = Math.min(top, row);
        bottom = row;
        count++;
      }
    }
    return count ? { x: left, y: top, width: right - left + 1, height: bottom - top + 1, count } : undefined;
  }

  /** The same as `find`, written out because tests call it on hundreds of frames. */
  findColor([red, green, blue]: Rgb, tolerance = 24, within?: Box) {
    const { data } = this;
    const { x, y, width, height } = within ?? { x: 0, y: 0, width: this.width, height: this.height };
    const [fromX, toX] = [Math.max(0, Math.floor(x)), Math.min(this.width, x + width)];
    let [left, top, right, bottom, count] = [this.width, this.height, -1, -1, 0];
    for (let row = Math.max(0, Math.floor(y)); row < Math.min(this.height, y + height); row++) {
      for (let column = fromX, at = (row * this.width + fromX) * 3; column < toX; column++, at += 3) {
        if (Math.abs(data[at] - red) > tolerance || Math.abs(data[at + 1] - green) > tolerance) continue;
        if (Math.abs(data[at + 2] - blue) > tolerance) continue;
        if (column < left) left = column;
        if (column > right) right = column;
        if (row < top) top = row;
        bottom = row;
        count++;
      }
    }
    return count ? { x: left, y: top, width: right - left + 1, height: bottom - top + 1, count } : undefined;
  }

  findChange(other: Frame, tolerance = 24, within?: Box) {
    return this.find((pixel, x, y) => colorDistance(pixel, other.pixel(x, y)) > tolerance, within);
  }
}
