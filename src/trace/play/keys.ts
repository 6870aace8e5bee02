/** Stages typing and key presses. A trace does not say where the focus was, so that is worked out. */
import { begin, createAction } from '../../record/actions/call';
import { addKey } from '../../record/actions/key-pictures';
import { heldKeys, isCharacter, MODIFIER, pressedKeys, typedCharacter } from '../../record/actions/keys';
import { beginTyping, continuesTyping, focus, preview, showSelected } from '../../record/actions/typing';
import { askAbout, type Handle } from '../../record/agent-calls';
import { boxOf, focusedIn, measure } from '../../record/element-geometry';
import { describeField } from '../../record/page/describe-field';
import type { TraceCall } from '../read/trace';
import type { Stage } from '../stage/stage';
import { drawInput, type Moment, settleOn } from './target';

/** The call's own element; or else the field whose value it changed; or else what earlier input has focused. */
async function findReceiver(
  { trace }: Stage,
  { staged, element }: Moment,
  { after }: TraceCall,
  types: boolean,
) {
  if (element) return element;
  for (const { frameId, root, documentId } of types ? (staged.shown?.frames.values() ?? []) : []) {
    const later = after?.frames.get(frameId);
    const path = later?.documentId === documentId ? trace.dom.findEditedField(root, later.root) : undefined;
    const field = await staged.elementAt(frameId, path);
    if (field && (await field.isVisible()) && (await field.isEditable().catch(() => false))) return field;
  }
  return focusedIn(staged.page.mainFrame());
}

async function typeInto(
  stage: Stage,
  moment: Moment,
  traced: TraceCall,
  element: Handle,
  text: string,
): Promise<void> {
  const { call, staged } = moment;
  const { after, method } = traced;
  const replaces = method === 'fill';
  const stays = after?.main.documentId === staged.shown?.main.documentId ? after : undefined;
  if (replaces || !(await continuesTyping(call, element))) {
    await stage.settle();
    // The browser scrolled to the field as it got the focus, which was after the snapshot.
    const hasScrolled = stays && !(await boxOf(call.page, element)) && (await staged.scrollLike(stays));
    if (hasScrolled) stage.stepper.markDirty();
    await settleOn(stage, hasScrolled ? undefined : element);
  }
  const isPassword = (await element.evaluate(describeField))?.isPassword;
  const isSecret = isPassword || (await stage.secrets.isSecret(call.page, element));
  // One character would be found in every text.
  if (isPassword && text.length > 1) stage.passwords.add(text);
  else if (isSecret) stage.secrets.addText(text);
  const shown = isPassword ? '•'.repeat(text.length) : stage.passwords.scrub(text);
  const action = await beginTyping(call, replaces ? 'fill' : 'type', element);
  const value = isSecret ? undefined : await askAbout(element, 'shownPart', shown, /type$/i.test(method));
  action.value = value === undefined ? undefined : (action.value ?? '') + value;

  const isRich = (await askAbout(element, 'previewTime', shown)) === 'after';
  const takesText = (await askAbout(element, 'textIn')) !== undefined;
  await focus(call, action, element);
  if (takesText && replaces && !isSecret) await showSelected(call, action, element);
  if (takesText && !isRich) await preview(call, action, element, shown, { replaces, isSecret });
  // The preview has put the old value back.
  if (stays) await stage.show(stays);
  if (isRich && stays && shown.length > 1)
    await preview(call, action, element, shown, { replaces, isSecret });
  else if (isRich && (await stage.frames.capture())) addKey(call, action);
  stage.stepper.markDirty();
}

export async function typeText(stage: Stage, traced: TraceCall): Promise<void> {
  const moment = await drawInput(stage, traced);
  const element = moment && (await findReceiver(stage, moment, traced, true));
  if (!moment || !element) return;
  const text = String(traced.params.value ?? traced.params.text ?? '');
  // Text that went to an unknown place may be a password.
  if (moment.element || (await askAbout(element, 'textIn')) !== undefined)
    await typeInto(stage, moment, traced, element, text);
  else stage.redactor.add(text, 'unknown');
}

export async function pressKey(stage: Stage, traced: TraceCall): Promise<void> {
  const moment = typeof traced.params.key === 'string' ? await drawInput(stage, traced) : undefined;
  if (!moment) return;
  const { call } = moment;
  const keys = pressedKeys(call);
  const element = await findReceiver(stage, moment, traced, isCharacter(keys));
  if (element && isCharacter(keys)) {
    if ((await askAbout(element, 'textIn')) !== undefined)
      return typeInto(stage, moment, traced, element, typedCharacter(keys));
  }
  await settleOn(stage, moment.element);
  if (moment.element) await askAbout(moment.element, 'focusField');
  const isWholePage = !element || (await element.evaluate((node) => node.matches('html, body')));
  const measures = isWholePage ? {} : await measure(call, element);
  await begin(call, createAction('press', { ...measures, point: undefined, cursor: undefined, keys }));
  // The browser knows where Tab goes. No other key is sent, since it could submit a form.
  if (/^(Shift\+)?Tab$/.test(keys.join('+'))) await call.page.keyboard.press(keys.join('+'));
  stage.stepper.markDirty();
}

export async function keyDown(stage: Stage, traced: TraceCall): Promise<void> {
  const { page } = stage.frames;
  if (!MODIFIER.test(traced.params.key)) return pressKey(stage, traced);
  if (page) heldKeys.set(page, [...(heldKeys.get(page) ?? []), traced.params.key]);
}

export async function keyUp({ frames: { page } }: Stage, { params }: TraceCall): Promise<void> {
  if (page) heldKeys.set(page, heldKeys.get(page)?.filter((key) => key !== params.key) ?? []);
}

/** For `locator.focus()`. */
export async function focusTarget(stage: Stage, { after }: TraceCall): Promise<void> {
  const element = after && (await (await stage.show(after)).findTarget());
  if (element) await askAbout(element, 'focusField');
  stage.stepper.markDirty();
}
