/** Handlers for pointer actions on an element. */
import { basename } from 'node:path';
import { askAbout, askForElement, type Handle } from '../agent-calls';
import { aimedPoint, measure } from '../element-geometry';
import type { MenuOption } from '../page/select-menu';
import { type Action, begin, type Call, createAction, type FilmedCall, longPressHooks } from './call';
import { continueDrag, currentDrag, filmMove, finishUnhookedMove } from './drag';
import { type ElementState, filmOnElement } from './element-action';
import { filmHover, hoverBeforePress, kindOfClick, leaveMouse, mousePositions } from './hover';
import { scrollOnCamera } from './scroll-into-view';
import { noteOpenedMenu, toMenu } from './select-menu';

const HOVERABLE: ElementState[] = ['visible', 'stable', 'reachable'];

export async function beginOn(call: FilmedCall, kind: Action['kind'], element: Handle): Promise<Action> {
  const position = call.params.position ?? call.params.sourcePosition;
  const option = kind === 'select' ? await revealOption(call, element) : undefined;
  const action = createAction(kind, await measure(call, element, position));
  if (option) {
    const { point = action.point, ink = action.ink } = await measure(call, option);
    Object.assign(action, { point, ink });
  }
  await begin(call, action);
  const clicksMiddle = !position && kind !== 'hover' && kind !== 'drag';
  const movesMouse = kind !== 'select' && kind !== 'upload';
  await (movesMouse ? askAbout(element, 'rememberUnhovered', clicksMiddle) : leaveMouse(call, element));
  return action;
}

/** In a list box, finds the first option that the call chooses, and scrolls to it as the browser is about to. */
async function revealOption({ state, params }: FilmedCall, element: Handle): Promise<Handle | undefined> {
  const frame = await element.ownerFrame();
  const option = frame ? await askForElement(frame, 'listOption', element, params.options ?? []) : undefined;
  if (option && state.mode === 'stepped' && (await scrollOnCamera(state.stepper, option, 'needed')))
    await state.stepper.endScroll();
  return option;
}

export async function press(call: Call, kind = kindOfClick(call)): Promise<unknown> {
  let pressed: Handle | undefined;
  const answer = await filmOnElement(call, {
    waitsFor: [...HOVERABLE, 'enabled'],
    async beforePointer(element) {
      // Playwright does not click a checkbox that already has the wanted state.
      const isChecked = kind === 'check' && (await element.isChecked().catch(() => undefined));
      if (kind === 'check' && isChecked !== call.name.endsWith('uncheck')) return;
      pressed = element;
      const action = await beginOn(call, kind, element);
      if (kind === 'check') action.checked = !isChecked;
    },
    hooks: (aim) => ({
      ...longPressHooks(call),
      async beforePress(point, move) {
        await aim();
        await hoverBeforePress(call, point, move);
      },
    }),
  });
  await noteOpenedMenu(call, async () => pressed);
  return answer;
}

export async function hover(call: Call): Promise<unknown> {
  const drag = currentDrag(call);
  if (drag) return continueDrag(call, drag);
  const answer = await filmOnElement(call, {
    waitsFor: HOVERABLE,
    async beforePointer(element) {
      const point = await aimedPoint(call.page, element, call.params.position);
      if (point) mousePositions.set(call.page, point);
      await beginOn(call, 'hover', element);
    },
    hooks: (aim) => ({ aroundMove: (_, move) => aim().then(move) }),
  });
  await call.state.enqueue(() => filmHover(call));
  return answer;
}

export async function dragAndDrop(call: Call): Promise<unknown> {
  let dragged: Handle | undefined;
  const answer = await filmOnElement(call, {
    waitsFor: HOVERABLE,
    async beforePointer(element) {
      dragged = element;
      const point = await aimedPoint(call.page, element, call.params.sourcePosition);
      Object.assign(await beginOn(call, 'drag', element), { point, path: [] });
    },
    hooks: (aim) => ({
      aroundMove: (to, move) =>
        call.action ? filmMove(call, call.action, to, move, dragged) : aim().then(move),
    }),
  });
  if (call.action) await finishUnhookedMove(call, call.action);
  return answer;
}

export async function select(call: Call): Promise<unknown> {
  let menu: MenuOption[] | undefined;
  let labels = new Map<string, string>();
  const answer = await filmOnElement(call, {
    waitsFor: ['visible', 'enabled'],
    async beforeTry(element) {
      const isCovered = await call.state.secrets.isCovered(call.page, element);
      menu = isCovered ? undefined : await askAbout(element, 'readMenu');
      await beginOn(call, 'select', element);
      labels = new Map(isCovered ? [] : await askAbout(element, 'optionLabels'));
    },
  });
  // The page may have replaced the element by now, so the choice is read from Playwright's answer.
  const chosen = (answer as { values: string[] }).values.flatMap((value) => labels.get(value) ?? []);
  if (call.action) call.action.value = chosen.join(', ') || undefined;
  const to = menu?.findIndex(({ value }) => value === (answer as { values: string[] }).values[0]) ?? -1;
  if (menu && call.action && to >= 0) call.action.menu = toMenu(menu, to);
  return answer;
}

/** Playwright sends files to a remote browser as streams, which have no names here. */
export function fileNames({ params }: FilmedCall): string[] {
  const paths: string[] = params.localPaths ?? (params.localDirectory ? [params.localDirectory] : []);
  return params.payloads?.map(({ name }: { name: string }) => name) ?? paths.map((path) => basename(path));
}

export function upload(call: Call): Promise<unknown> {
  return filmOnElement(call, {
    waitsFor: [],
    async beforeTry(element) {
      // After a file chooser, the click that opened it has been filmed already.
      const isAnswer = call.name.startsWith('ElementHandle.') && call.state.lastAction?.kind === 'click';
      const isCovered = await call.state.secrets.isCovered(call.page, element);
      const action = await (isAnswer
        ? begin(call, createAction('upload'))
        : beginOn(call, 'upload', element));
      if (!isCovered) action.value = fileNames(call).join(', ') || undefined;
    },
  });
}

/** Where the page ends up is the point of this call, so Playwright scrolls first, and that scroll is replayed. */
export function scrollIntoView(call: Call): Promise<unknown> {
  const { state } = call;
  const beforeScroll = async () => void (await state.enqueue(() => state.pageSet.askAll('expectScroll')));
  return filmOnElement(call, { waitsFor: ['stable'], hooks: () => ({ beforeScroll }) });
}

/** For calls that add nothing to the take, but wait for the element as an action does. */
export function waitForStable(call: Call): Promise<unknown> {
  return filmOnElement(call, { waitsFor: ['visible', 'stable'], hooks: () => ({ beforeScroll: undefined }) });
}
