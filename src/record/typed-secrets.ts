/**
 * Tells the redactor what a worker types into password fields and masked fields, on camera or not. It looks at the
 * field as a call starts and after it ends, and the call waits for neither look.
 */
import type { Dialog, ElementHandle, Frame, Page } from '@playwright/test';
import { within } from '../util/concurrency';
import { NAMES_PASSWORD, redactor, type SecretKind } from '../util/redaction';
import { type InputMessage, observeMessages } from './internals/input-messages';
import { withoutReporting } from './internals/messages';
import { describeField } from './page/describe-field';

const METHODS =
  /^(fill|type|press|keyboard(Type|InsertText|Press|Down)|accept|newContext(ForReuse)?|launchPersistentContext|newRequest)$/;
const KEY_WITHOUT_TEXT = /(^|\+)(Enter|Tab|Escape|Home|End|Arrow\w+|Page\w+|(Shift|Control|Alt|Meta)\w*)$/;
/** A page that shows a dialog, or waits for its next document, does not answer. */
const ANSWER_TIMEOUT_MS = 2000;

interface Finding {
  /** Absent for an ordinary field. */
  kind?: SecretKind;
  value: string;
}

/** A value that is being typed or deleted key by key. Only its last state is a secret. */
interface Draft {
  value: string;
  isDeleting: boolean;
}

const pending = new Set<Promise<unknown>>();
const drafts = new WeakMap<object, Draft>();
let masks: string[] = [];
let isWatching = false;

/** Runs in the page. */
function holdsFocus(elements: Element[]): boolean {
  return elements.some((element) => element.matches(':focus-within'));
}

async function isFocusMasked(page: Page): Promise<boolean> {
  const asked = page
    .frames()
    .flatMap((frame) => masks.map((mask) => answerOf(frame.locator(mask).evaluateAll(holdsFocus))));
  return (await Promise.all(asked)).includes(true);
}

function answerOf<Result>(question: Promise<Result>): Promise<Result | undefined> {
  return within(
    ANSWER_TIMEOUT_MS,
    question.catch(() => undefined),
  );
}

async function findFields({ method, receiver, params }: InputMessage) {
  if (method.startsWith('keyboard')) {
    const frames = (receiver as Page).frames().filter((frame) => frame.url() !== '');
    return Promise.all(frames.map((frame) => answerOf(frame.evaluate(describeField, null))));
  }
  if (params.selector === undefined)
    return [await answerOf((receiver as ElementHandle<Element>).evaluate(describeField))];
  return [await answerOf((receiver as Frame).locator(params.selector).evaluateAll(describeField))];
}

async function findPage({ method, receiver, params }: InputMessage): Promise<Page | undefined> {
  if (method.startsWith('keyboard')) return receiver as Page;
  return (
    params.selector === undefined ? await (receiver as ElementHandle).ownerFrame() : (receiver as Frame)
  )?.page();
}

async function examine(message: InputMessage, hasFocus: boolean): Promise<Finding | undefined> {
  const checkMasks = async () => {
    const page = await findPage(message);
    return page && isFocusMasked(page);
  };
  const [fields, isMasked] = await Promise.all([
    findFields(message),
    hasFocus && masks.length > 0 && answerOf(checkMasks()),
  ]);
  const field = fields.find((one) => one?.isPassword) ?? fields.find(Boolean);
  if (!field) return undefined;
  return { kind: field.isPassword ? 'password' : isMasked ? 'masked' : undefined, value: field.value };
}

function addDraft(receiver: object, value: string, kind: SecretKind, isDeleting: boolean): void {
  // The recorder shows asterisks in a password field while it films the typing.
  if (/^\*+$/.test(value)) return;
  const last = drafts.get(receiver);
  const continues =
    last?.isDeleting === isDeleting &&
    (isDeleting ? last.value.startsWith(value) : value.startsWith(last.value));
  const draft = Object.assign(continues ? last : {}, { value, isDeleting });
  drafts.set(receiver, draft);
  redactor.add(value, kind, draft);
}

async function learnFromTyping(playwright: object, message: InputMessage): Promise<void> {
  const { method, params } = message;
  const receiver = message.receiver as object;
  const text: string = params.value ?? params.text ?? '';
  if (KEY_WITHOUT_TEXT.test(params.key ?? '')) {
    if (/Enter|Tab/.test(params.key)) void Promise.allSettled(pending).then(() => drafts.delete(receiver));
    return;
  }
  const look = (hasFocus: boolean) => withoutReporting(playwright, () => examine(message, hasFocus));
  const findings = await Promise.all([
    look(method.startsWith('keyboard')),
    message.send().then(() => look(true)),
  ]);
  const [before, after] = findings;
  if (!before && !after)
    return redactor.add(text, NAMES_PASSWORD.test(params.selector ?? '') ? 'password' : 'unknown');
  const kind = before?.kind ?? after?.kind;
  if (!kind) return;
  if (method === 'fill' || text.length > 1) redactor.add(text, kind);
  if (method === 'fill') return;
  // A page may submit, or empty the field, on the last key.
  const key = params.key?.length === 1 ? params.key : '';
  const value = (after?.kind && after.value) || (before?.value ?? '') + (text.length > 1 ? '' : text + key);
  addDraft(receiver, value, kind, /Backspace|Delete/.test(params.key ?? ''));
}

async function learn(playwright: object, message: InputMessage): Promise<void> {
  const { method, receiver, params } = message;
  if (method === 'accept') {
    if (NAMES_PASSWORD.test((receiver as Dialog).message()))
      redactor.add(params.promptText ?? '', 'password');
  } else if (/^(new|launch)/.test(method)) {
    for (const login of [params.httpCredentials, params.proxy].flat())
      redactor.add(login?.password ?? '', 'password');
  } else await learnFromTyping(playwright, message);
}

/** Watches for the rest of the process. Call it before a recorder starts. */
export function watchTyping(playwright: object): void {
  if (isWatching) return;
  isWatching = true;
  observeMessages(playwright, METHODS, (message) => {
    const learning: Promise<unknown> = learn(playwright, message)
      .catch(() => redactor.add(String(message.params.value ?? message.params.text ?? ''), 'unknown'))
      .finally(() => pending.delete(learning));
    pending.add(learning);
  });
}

/** Starts a test, with the masks that its options give. */
export function resetMasks(selectors: string[]): void {
  masks = [...selectors];
  redactor.forgetMasked();
}

export function watchMask(selector: string): void {
  if (!masks.includes(selector)) masks.push(selector);
}

/** Resolves when the redactor knows what has been typed so far. */
export async function finishLearning(): Promise<void> {
  if (pending.size > 0) await within(ANSWER_TIMEOUT_MS, Promise.all(pending));
  pending.clear();
}
