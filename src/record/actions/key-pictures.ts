/** Gives a typing action its pictures. Some keys are captured, and those between are made from the two captures. */
import { grow, intersection, type Rect, snapOutward, unionAll } from '../../util/geometry';
import { askAbout, type Handle } from '../agent-calls';
import { scaled } from '../capture/change-kinds';
import type { MadePicture } from '../capture/picture-store';
import { revealGlyphs } from '../capture/reveal-glyphs';
import { mappingFor } from '../element-geometry';
import type { Echo } from '../page/key-echo';
import type { Action, FilmedCall } from './call';

/** Accents and emoji reach this far above and below the caret, as a share of its height. */
const LINE_MARGIN = 0.3;

export function addKey({ state }: FilmedCall, action: Action, picture = state.frames.lastPicture): void {
  if (picture < 0 || picture === action.typed?.at(-1)) return;
  action.typed?.push(picture);
  state.log.noteShown(picture);
}

export class KeyPictures {
  private skipped: Echo[] = [];
  private lastCaptured: number | undefined;

  /** `changed` is what a made picture says has changed, if not its glyph. */
  constructor(
    private readonly call: FilmedCall,
    private readonly action: Action,
    private readonly element: Handle,
    private readonly changed?: Rect,
  ) {}

  /** Whether there is a sharp picture to add glyphs to. */
  get canSkip(): boolean {
    const { frames } = this.call.state;
    return this.lastCaptured === frames.lastPicture && !frames.isLowRes;
  }

  /** For a key that only added its glyph. Its picture is made at the next capture. */
  skip(echo: Echo): void {
    this.skipped.push(echo);
  }

  /** Captures the page, or only `part`. The skipped keys are left out if `echo` says that their text is gone. */
  async capture(echo: Echo | undefined, options: { part?: Rect; inMotion?: boolean }): Promise<void> {
    const { call, action, lastCaptured } = this;
    const { frames } = call.state;
    const skipped = this.skipped.splice(0);
    const captured = await frames.capture({ ...options, inMotion: options.inMotion && skipped.length === 0 });
    if (skipped.length > 0 && echo?.keepsText && frames.lastPicture - 1 === lastCaptured) {
      const made = await this.reveal(skipped, echo);
      for (const picture of made.length > 0 ? frames.pictures.insertBeforeLast(made, echo.isInPlace) : [])
        addKey(call, action, picture);
    }
    // Keys that show nothing, as under a mask, still take their time.
    if (frames.lastPicture === lastCaptured) action.typed?.push(...skipped.map(() => lastCaptured));
    this.lastCaptured = captured && frames.lastPicture;
    addKey(call, action);
  }

  private async isCovered(): Promise<boolean> {
    const { call, element } = this;
    const { secrets } = call.state;
    if (secrets.coverCount === 0) return false;
    if (await secrets.isCovered(call.page, element)) return true;
    return (await secrets.covered(call.page, () => askAbout(element, 'holdsCover'))) !== false;
  }

  private async reveal(keys: Echo[], last: Echo): Promise<MadePicture[]> {
    const { pictures } = this.call.state.frames;
    // The places of the carets would give away the widths of masked characters.
    if (await this.isCovered()) return keys.map(() => ({ changed: [] }));
    const map = await mappingFor(this.call.page, this.element);
    const { box, isRtl } = keys[0] as Echo;
    const line = unionAll(keys.map(({ caret }) => caret)) as Rect;
    const row = grow({ ...line, x: box.x, width: box.width }, 0, line.height * LINE_MARGIN);
    const visible = map.rect(intersection(row, box));
    if (!visible) return [];
    // A reaction of the page may have moved the field.
    const part = snapOutward(visible, 1);
    const move = (axis: 'x' | 'y') => part[axis] + Math.round((last.box[axis] - box[axis]) * map.scale);
    const before = await pictures.readPart(pictures.lastIndex - 1, part);
    const after = await pictures.readPart(pictures.lastIndex, { ...part, x: move('x'), y: move('y') });
    if (!before || !after) return [];

    const { scale } = before;
    const patches = revealGlyphs(before, after, {
      carets: keys.map(({ caret }) => (map.point(caret)?.x ?? 0) * scale - before.x),
      caretHeight: line.height * map.scale * scale,
      isRtl,
    });
    return (patches ?? []).map((glyph, at) => {
      const { caret } = keys[at] as Echo;
      const place = caret.color ? map.rect(caret) : undefined;
      const patch = glyph && { ...glyph, x: before.x + glyph.x, y: before.y + glyph.y };
      const changed = this.changed ?? (patch && scaled(patch, 1 / scale));
      return {
        patch,
        changed: changed ? [{ ...changed, kind: 'appeared' }] : [],
        caret: place && { ...place, color: caret.color },
      };
    });
  }
}
