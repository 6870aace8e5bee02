/** Text that goes into a field, with a picture for each key. */
import { isDeepStrictEqual } from 'node:util';
import { askAbout, type Handle } from '../agent-calls';
import { boxOf, measure } from '../element-geometry';
import { hasInputHooks, type InputHooks } from '../internals/input-hooks';
import { CALL_MS } from '../time/wait-driver';
import { type Action, begin, type Call, createAction, type FilmedCall, holdTime } from './call';
import { filmOnElement } from './element-action';
import { leaveMouse } from './hover';
import { addKey, KeyPictures } from './key-pictures';
import { RealKeys } from './real-keys';

/** The edit shows no more pictures than this in one field, so a longer text gets several keys to a picture. */
const MAX_PICTURES = 80;
/** Material Design's underline takes 360 ms to grow, and would otherwise stand half grown during the typing. */
const FOCUS_MS = 500;

const segmenter = new Intl.Segmenter();

/** The lengths of the text that get a picture. */
function captureLengths(text: string): number[] {
  const ends = [...segmenter.segment(text)].map(({ index, segment }) => index + segment.length);
  const stride = Math.ceil(ends.length / MAX_PICTURES);
  return ends.filter((_, index) => (ends.length - 1 - index) % stride === 0);
}

/** Whether keys for this element belong to the last action, as after `clear` or another key. */
export async function continuesTyping({ state, page }: FilmedCall, element: Handle): Promise<boolean> {
  const last = state.lastAction;
  if (!last?.typed || state.log.last !== last) return false;
  return (
    (await askAbout(element, 'isFocused')) === true &&
    isDeepStrictEqual(await boxOf(page, element), last.target)
  );
}

export async function beginTyping(call: FilmedCall, kind: 'fill' | 'type', element: Handle): Promise<Action> {
  if (kind === 'type' && (await continuesTyping(call, element)))
    return begin(call, call.state.lastAction as Action);
  const measures = await measure(call, element);
  const needsClick = !(await askAbout(element, 'isFocused'));
  const action = createAction(kind, {
    ...measures,
    point: needsClick ? measures.point : undefined,
    typed: [],
  });
  await begin(call, action);
  await leaveMouse(call, element);
  return action;
}

/** Focuses the field and captures its focus ring. */
export async function focus(call: FilmedCall, action: Action, element: Handle): Promise<void> {
  const { frames, stepper } = call.state;
  if (await askAbout(element, 'isFocused')) return;
  await askAbout(element, 'focusField');
  await frames.collect(() => stepper.react(FOCUS_MS, { films: false }));
  addKey(call, action);
}

/** Shows the text that a `fill` replaces as selected. Not for a secret, as the selection would give away its width. */
export async function showSelected(call: FilmedCall, action: Action, element: Handle): Promise<void> {
  try {
    if (!(await askAbout(element, 'selectOldText'))) return;
    const captured = await call.state.frames.capture();
    if (!captured?.changed.length) return;
    action.selectedAt = action.typed?.length;
    addKey(call, action, captured.picture);
  } finally {
    await askAbout(element, 'deselectOldText');
  }
}

/** Shows the text being typed, without sending any event to the page. */
export async function preview(
  call: FilmedCall,
  action: Action,
  element: Handle,
  text: string,
  { replaces, isSecret }: { replaces: boolean; isSecret: boolean },
): Promise<void> {
  const ends = captureLengths(text);
  const field = await boxOf(call.page, element);
  const pictures = new KeyPictures(call, action, element, field);
  try {
    const echoes = (await askAbout(element, 'previewEchoes', text, ends, replaces, isSecret)) ?? [];
    let part = field;
    for (const [index, end] of ends.entries()) {
      const echo = echoes[index];
      if (echo?.onlyAdds && echoes[index + 1]?.onlyAdds && pictures.canSkip) {
        pictures.skip(echo);
        continue;
      }
      await askAbout(element, 'preview', text, end, replaces);
      // The first key can move a floating label, a field that grows moves its neighbours, and the call's own changes
      // are compared with the last key.
      const isWhole = index === 0 || echo?.isInPlace === false || end === text.length;
      await pictures.capture(echo, { part: isWhole ? undefined : part });
      if (index > 0 && echo?.isInPlace === false) part = await boxOf(call.page, element);
    }
  } finally {
    await askAbout(element, 'endPreviewIn');
  }
}

/** Films the text that one call puts into a field. `start` and `finish` go before and after Playwright's input. */
export class Typing {
  private afterInput: (() => Promise<void>) | undefined;
  private realKeys: RealKeys | undefined;
  private readonly keys: string[];
  private readonly stops: number[];
  private typedLength = 0;

  readonly hooks: InputHooks = { afterKey: () => this.filmKey() };

  /** `fill` replaces the text and `insert` adds to it, both at once. `keys` presses a key for each character. */
  constructor(
    private readonly call: Call,
    private readonly method: 'fill' | 'insert' | 'keys' | 'one-key',
    private readonly text: string,
  ) {
    this.keys = [...text];
    this.stops = captureLengths(text);
  }

  /** Call it in the queue. */
  async start(element: Handle): Promise<void> {
    const { call, method, text } = this;
    const replaces = method === 'fill';
    const isSecret = await call.state.secrets.isSecret(call.page, element);
    // One character would be found in every text. `watchTyping` learns a secret that is typed key by key.
    if (isSecret && method !== 'one-key') call.state.secrets.addText(text);
    const action = await beginTyping(call, replaces ? 'fill' : 'type', element);
    const shown = isSecret ? undefined : await askAbout(element, 'shownPart', text, method === 'keys');
    action.value = shown === undefined ? undefined : (action.value ?? '') + shown;
    if (call.state.mode !== 'stepped') return;
    if (method === 'one-key' || (method === 'keys' && hasInputHooks(call.page))) {
      this.realKeys = new RealKeys(call, action, element, this.stops.length, isSecret);
      return holdTime(call, CALL_MS + (call.params.delay ?? 0));
    }

    // The page gets no key that could be filmed, so the typing is previewed.
    const time = await askAbout(element, 'previewTime', text);
    // Playwright puts the caret at the start of a field that it focuses in order to type.
    if (time && (replaces || !(await askAbout(element, 'textIn')))) await focus(call, action, element);
    if (time && replaces && !isSecret) await showSelected(call, action, element);
    const show = () => preview(call, action, element, text, { replaces, isSecret });
    if (time === 'before') await show();
    this.afterInput = time === 'after' ? show : undefined;
  }

  async finish(): Promise<void> {
    if (this.method === 'one-key') await this.filmKey();
    if (this.afterInput) await this.call.state.enqueue(this.afterInput);
  }

  private async filmKey(): Promise<void> {
    const { call, realKeys, stops, text } = this;
    const { frames, stepper } = call.state;
    // The delay of a single key has passed while it was held.
    const delayMs: number = this.method === 'keys' ? (call.params.delay ?? 0) : 0;
    this.typedLength += this.keys.shift()?.length ?? 0;
    if (!realKeys) return;
    const stop = stops.indexOf(this.typedLength);
    const next = text.slice(this.typedLength, stops[stop + 1]);
    await call.state.enqueue(() =>
      frames.collect(async () => {
        await stepper.keystroke(delayMs);
        if (stop >= 0 && call.action) await realKeys.film(next);
      }),
    );
    // Each key gives the page its own share of time, however long the whole call lasts.
    holdTime(call, CALL_MS + delayMs);
  }
}

export async function fill(call: Call): Promise<unknown> {
  const typing = new Typing(call, 'fill', call.params.value);
  const answer = await filmOnElement(call, {
    waitsFor: ['visible', 'enabled', 'editable'],
    beforeTry: (element) => typing.start(element),
  });
  await typing.finish();
  return answer;
}

export async function type(call: Call): Promise<unknown> {
  const typing = new Typing(call, 'keys', call.params.text);
  const answer = await filmOnElement(call, {
    waitsFor: [],
    continues: (element) => continuesTyping(call, element),
    beforeTry: (element) => typing.start(element),
    hooks: () => typing.hooks,
  });
  await typing.finish();
  return answer;
}
