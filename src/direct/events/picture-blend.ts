/** Pictures between two of a take's, for motion that has fewer pictures than frames. */
import { isDeepStrictEqual } from 'node:util';
import type { PictureSource } from '../../take/picture-sources';
import { digest } from '../../util/seeded-random';
import type { Timeline } from '../timeline';

export class PictureBlend {
  /** The last blend. The next one between the same pictures lies on it, so that the renderer never has to go back. */
  private last: { id: string; fromId: string; toId: string; share: number } | undefined;

  constructor(private readonly timeline: Timeline) {}

  /** Shows the page `share` of the way from one picture to another, or the nearer one if they cannot be blended. */
  show(from: number, to: number, share: number): void {
    const { timeline } = this;
    const id = share > 0 ? this.add(from, to, share) : undefined;
    timeline.showPicture(share < 0.5 ? from : to, timeline.now, id);
  }

  private add(from: number, to: number, share: number): string | undefined {
    const { pictures: sources, pictureIds, input } = this.timeline;
    const [fromId = '', toId = ''] = [pictureIds[from], pictureIds[to]];
    const [first, second] = [input.take.pictures[from], input.take.pictures[to]];
    const source = sources[toId];
    if (!source || !second || fromId === toId || second.pieces) return undefined;
    const { patch } = second;
    const isOnFirst = patch && pictureIds[patch.base] === fromId && patch.opacity === undefined;
    if (patch ? !isOnFirst : !isDeepStrictEqual(first?.viewport, second.viewport)) return undefined;

    const { last } = this;
    const continues = last?.fromId === fromId && last.toId === toId && last.share < share;
    const under = continues ? last : { id: fromId, share: 0 };
    const opacity = Math.round((100 * (share - under.share)) / (1 - under.share)) / 100;
    const place = patch ? { x: patch.x, y: patch.y } : { x: 0, y: 0, isWhole: true };
    const blend: PictureSource = { ...source, patch: { ...place, base: under.id, opacity } };
    const id = digest(JSON.stringify(blend));
    sources[id] = blend;
    // The patch covers its own blends, so its pixels and its id stay the same.
    if (patch) sources[toId] = { ...source, patch: { ...place, base: id } };
    this.last = { id, fromId, toId, share };
    return id;
  }
}
