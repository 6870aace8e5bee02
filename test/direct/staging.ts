import { videoSchema } from '../../src/config/options';
import { direct } from '../../src/direct/direct';
import { takeSchema } from '../../src/take/schema';

export const VIEWPORT = { width: 1280, height: 720 };
export const box = (x, y, width, height) => ({ x, y, width, height });

export function stageTake(input, { size = { width: 1920, height: 1080 }, fps = 30, ...given } = {}) {
  const options = { ...videoSchema.parse(given), size, fps };
  return { options, edit: direct({ speech: new Map(), clips: new Map(), ...input, options }) };
}

/** Writes a take event by event. It opens on a page; `picture` makes the blob of each new picture. */
export class Script {
  events = [];
  pictures = [];
  speech = new Map();
  clips = new Map();

  constructor(
    readonly viewport = VIEWPORT,
    page = {},
  ) {
    this.add({ type: 'page', id: 0, title: 'Test page', scale: 2, ...page });
  }

  add(...events) {
    this.events.push(...events);
    return this;
  }

  whole() {
    return box(0, 0, this.viewport.width, this.viewport.height);
  }

  picture(changed, source = {}) {
    const image = String(this.pictures.length).padStart(32, '0');
    return this.pictures.push({ viewport: this.viewport, image, changed, ...source }) - 1;
  }

  footage(cause, changed = [this.whole()], frameCount = 1) {
    const frames = Array.from({ length: frameCount }, () => this.picture(changed));
    return this.add({ type: 'footage', cause, frames });
  }

  navigate() {
    return this.add({ type: 'action', kind: 'navigate' }).footage('navigation');
  }

  act(kind, target, more = {}) {
    const point = { x: target.x + target.width / 2, y: target.y + target.height / 2 };
    return this.add({ type: 'action', kind, target, point, ...more });
  }

  click(target, changed = [target], more = {}) {
    return this.act('click', target, more).footage('result', changed);
  }

  fill(target, keyCount, more = {}) {
    const typed = Array.from({ length: keyCount }, () => this.picture([target]));
    return this.act('fill', target, { typed, cursor: 'text', ...more });
  }

  say(text, durationMs, over?) {
    this.speech.set(this.events.length, { durationMs, words: [] });
    this.add({ type: 'narration', text, over: Boolean(over) });
    over?.();
    return over ? this.add({ type: 'narration-end' }) : this;
  }

  stage(options?) {
    const take = takeSchema.parse({
      version: 1,
      title: 'Test',
      fps: 30,
      pictures: this.pictures,
      events: this.events,
    });
    return stageTake({ take, speech: this.speech, clips: this.clips }, options);
  }

  edit(options?) {
    return this.stage(options).edit;
  }
}
