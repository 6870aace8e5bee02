/** Which of the test's calls are filmed, and how. */
import type { BrowserContext, Dialog, Page } from '@playwright/test';
import type { Call } from './actions/call';
import { logDialog } from './actions/dialogs';
import * as pointer from './actions/element-pointer';
import * as keys from './actions/keys';
import * as mouse from './actions/mouse';
import { captureBeforeClose, navigate, restyle, screenshot } from './actions/pages';
import { fill, type } from './actions/typing';
import { assert, read, runScript, waitForSelector, waitForTimeout } from './actions/waits';
import { askForElement } from './agent-calls';
import { callHints } from './call-hints';
import { hasInputHooks, installInputHooks } from './internals/input-hooks';
import { findFrame, type Message } from './internals/messages';
import { TEST_ENDED, withRoutes } from './internals/routes';
import type { RecorderState } from './state';
import { FINAL_SETTLE, FULL_SETTLE, MOTION_ONLY } from './time/settle-limits';
import type { WaitDriver } from './time/wait-driver';

type Handler = (call: Call) => Promise<unknown>;

const each = (names: string, handler: Handler) =>
  Object.fromEntries(names.split(' ').map((name) => [name, handler]));

/** By the name of the method, on a page, a frame or an element handle. */
const HANDLERS: Record<string, Handler> = {
  ...each('click dblclick', (call) => pointer.press(call)),
  ...each('check uncheck', (call) => pointer.press(call, 'check')),
  tap: (call) => pointer.press(call, 'tap'),
  hover: pointer.hover,
  dragAndDrop: pointer.dragAndDrop,
  selectOption: pointer.select,
  setInputFiles: pointer.upload,
  scrollIntoViewIfNeeded: pointer.scrollIntoView,
  fill,
  type,
  press: keys.pressOnTarget,
  keyboardPress: keys.pressKey,
  keyboardDown: keys.keyDown,
  keyboardUp: keys.keyUp,
  ...each('keyboardType keyboardInsertText', keys.typeText),
  mouseClick: (call) => mouse.clickAt(call),
  touchscreenTap: (call) => mouse.clickAt(call, 'tap'),
  mouseMove: mouse.move,
  mouseDown: mouse.down,
  mouseUp: mouse.up,
  mouseWheel: mouse.wheel,
  ...each('goto setContent reload goBack goForward', navigate),
  ...each('setViewportSize emulateMedia bringToFront', restyle),
  ...each('screenshot expectScreenshot pdf', screenshot),
  expect: assert,
  waitForSelector,
  waitForTimeout,
  ...each(
    'evaluateExpression evaluateExpressionHandle evalOnSelector evalOnSelectorAll waitForFunction',
    runScript,
  ),
  waitForElementState: (call) => (call.params.state === 'stable' ? pointer.waitForStable(call) : read(call)),
  drop: pointer.waitForStable,
  ...each('dispatchEvent focus blur selectText addScriptTag addStyleTag', runScript),
  ...each(
    'textContent innerText innerHTML inputValue getAttribute content title ariaSnapshot ariaSnapshotJSON boundingBox',
    read,
  ),
  ...each(
    'isVisible isHidden isEnabled isDisabled isChecked isEditable queryCount querySelector querySelectorAll',
    read,
  ),
};

export async function handleCall(
  state: RecorderState,
  waitDriver: WaitDriver,
  message: Message,
): Promise<unknown> {
  const { name, receiver, params, send } = message;
  const method = name.slice(name.indexOf('.') + 1);
  if (name === 'Dialog.accept' || name === 'Dialog.dismiss') {
    logDialog(state, receiver as Dialog, method === 'accept', params.promptText);
    return send();
  }
  if (!state.isFilming) return waitDriver.during(send());

  const page = findFrame(message)?.page() ?? undefined;
  const handler = Object.hasOwn(HANDLERS, method) ? HANDLERS[method] : undefined;
  if (page && handler && state.pageSet.pages.includes(page)) {
    const call = { ...message, page, state, waitDriver, hints: callHints.getStore() ?? {}, heldUntilMs: 0 };
    if (hasInputHooks(page) === undefined) await state.enqueue(() => hookInto(state, page));
    return params.trial ? pointer.waitForStable(call) : handler(call);
  }
  if (method === 'close' && /^(Page|Browser)/.test(name)) {
    const ofContext = () =>
      name === 'Browser.close' ? state.pageSet.pages : (receiver as BrowserContext).pages();
    // The test goes on after one page has closed, and may be relying on what that page has not done yet.
    const limits = page ? FULL_SETTLE : FINAL_SETTLE;
    const capture = () => state.enqueue(() => captureBeforeClose(state, page ? [page] : ofContext(), limits));
    const endsTest = name === 'BrowserContext.close' && params.reason === TEST_ENDED;
    await (endsTest ? withRoutes(receiver as BrowserContext, capture) : capture());
    return waitDriver.during(send()).finally(() => state.stepper.markDirty());
  }
  if (method.startsWith('clock')) {
    await state.enqueue(() => state.stepper.settle(MOTION_ONLY));
    state.stepper.markDirty();
    return waitDriver.during(send(), () => false).finally(() => state.stepper.markDirty());
  }
  return waitDriver.during(send());
}

async function hookInto(state: RecorderState, page: Page): Promise<void> {
  const element = hasInputHooks(page) === undefined && (await askForElement(page.mainFrame(), 'root'));
  if (!element) return;
  installInputHooks(page, element);
  if (hasInputHooks(page)) return;
  state.warnings.add(
    'This Playwright is newer than Screenwright knows, so hover states are not filmed. Update Screenwright.',
  );
}
