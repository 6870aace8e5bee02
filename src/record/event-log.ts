/** The take's events, put in the order in which a viewer should get them. */
import { isDeepStrictEqual } from 'node:util';
import type { EventOf, TakeEvent } from '../take/schema';
import type { Rect } from '../util/geometry';

export type Cause = EventOf<'footage'>['cause'];

/** These say that something is over, and begin nothing that the viewer waits for. */
const CLOSING_CUES: TakeEvent['type'][] = ['narration-end', 'step-end', 'assertion'];

export class EventLog {
  private readonly events: TakeEvent[] = [];
  /** Cues wait here until the page has shown the result of the action before them. */
  private cues: TakeEvent[] = [];
  private footage: EventOf<'footage'> = { type: 'footage', cause: 'result', frames: [] };
  private page: EventOf<'page'> | undefined;
  private writtenPage: EventOf<'page'> | undefined;
  private shownBefore = -1;
  private shown = -1;
  private deferredScroll: EventOf<'footage'> | undefined;

  get cause(): Cause {
    return this.footage.cause;
  }

  get isFootageEmpty(): boolean {
    return this.footage.frames.length === 0;
  }

  get hasCues(): boolean {
    return this.cues.length > 0;
  }

  /** Whether a waiting cue begins something, rather than only ending a line. */
  get hasOpeningCue(): boolean {
    return this.cues.some(({ type }) => !CLOSING_CUES.includes(type));
  }

  /** Whether a waiting cue will keep the picture on screen. */
  get hasPauseCue(): boolean {
    return this.cues.some((cue) => cue.type === 'hold' || (cue.type === 'narration' && !cue.over));
  }

  /** The last event, unless footage or a cue is about to follow it. */
  get last(): TakeEvent | undefined {
    return this.isFootageEmpty && this.cues.length === 0 ? this.events.at(-1) : undefined;
  }

  /** The texts that were typed since the last assertion that an action follows. A secret is not among them. */
  get typedTexts(): string[] {
    const lastAction = this.events.findLastIndex(({ type }) => type === 'action');
    const from = this.events.findLastIndex(({ type }, index) => type === 'assertion' && index < lastAction);
    return this.events
      .slice(from + 1)
      .flatMap((event) => (event.type === 'action' && event.typed && event.value) || []);
  }

  cue(event: TakeEvent): void {
    this.cues.push(event);
  }

  get lastCue(): TakeEvent | undefined {
    return this.cues.at(-1);
  }

  isWaiting(cue: TakeEvent): boolean {
    return this.cues.includes(cue);
  }

  /** Adds the waiting cues, or only those before `until`. */
  releaseCues(until?: TakeEvent): void {
    const count = until && this.isWaiting(until) ? this.cues.indexOf(until) : this.cues.length;
    for (const event of this.cues.splice(0, count)) this.add(event);
  }

  releaseCuesThrough(last: TakeEvent): void {
    for (const event of this.cues.splice(0, this.cues.indexOf(last) + 1)) this.add(event);
  }

  add(event: TakeEvent): void {
    this.endFootage();
    // These give places on the page, and a new page needs no way back.
    if (event.type === 'action' && event.kind === 'navigate') this.deferredScroll = undefined;
    if ('target' in event || event.type === 'action' || event.type === 'zoom') this.addDeferredScroll();
    this.events.push(event);
  }

  /** Footage that is added only if the page is seen again. */
  deferScroll(frames: number[]): void {
    if (frames.length > 0) this.deferredScroll = { type: 'footage', cause: 'scroll', frames };
  }

  remove(event: TakeEvent): void {
    for (const list of [this.events, this.cues])
      if (list.includes(event)) list.splice(list.indexOf(event), 1);
  }

  setPage(page: EventOf<'page'>): void {
    this.page = page;
  }

  addFrame(picture: number): void {
    if (this.isFootageEmpty) this.shownBefore = this.shown;
    this.footage.frames.push(picture);
    this.shown = picture;
  }

  /** Records that an action, rather than footage, shows this picture. */
  noteShown(picture: number): void {
    this.shown = picture;
  }

  setFocus(focus: Rect): void {
    if (!this.isFootageEmpty) this.footage.focus = focus;
  }

  beginFootage(cause: Cause): void {
    this.endFootage();
    this.footage.cause = cause;
  }

  /** Footage that has no frames yet keeps its cause. */
  endFootage(): void {
    const { frames, cause } = this.footage;
    if (this.isFootageEmpty) return;
    while (cause !== 'wait' && frames.length > 1 && frames.at(-1) === frames.at(-2)) frames.pop();
    const isNewPage = this.page !== undefined && !isDeepStrictEqual(this.page, this.writtenPage);
    if (isNewPage) this.events.push(this.page as TakeEvent);
    this.writtenPage = this.page;
    const showsNothing = frames.length === 1 && frames[0] === this.shownBefore;
    // A scroll back that another scroll would follow at once becomes a dissolve to where that one ends.
    if (cause === 'scroll' && this.deferredScroll)
      this.footage = { type: 'footage', cause: 'cut', frames: frames.slice(-1) };
    if (cause === 'navigation' || cause === 'scroll') this.deferredScroll = undefined;
    if (!showsNothing || cause === 'wait' || cause === 'navigation') {
      this.addDeferredScroll();
      this.events.push(this.footage);
    }
    this.footage = { type: 'footage', cause: 'result', frames: [] };
  }

  finish(): TakeEvent[] {
    this.endFootage();
    return this.events;
  }

  private addDeferredScroll(): void {
    if (this.deferredScroll) this.events.push(this.deferredScroll);
    this.deferredScroll = undefined;
  }
}
