/** Handlers for `page.mouse` and `page.touchscreen`, which take coordinates. */
import type { Point } from '../../util/geometry';
import { askAbout } from '../agent-calls';
import { controlAt, focusedIn, measure } from '../element-geometry';
import {
  type Action,
  begin,
  type Call,
  createAction,
  filmInput,
  longPressHooks,
  settleBeforeInput,
} from './call';
import { continueDrag, currentDrag, presses } from './drag';
import { filmHover, hoverBeforePress, kindOfClick, mousePositions } from './hover';
import { noteOpenedMenu } from './select-menu';

async function beginAt(call: Call, kind: Action['kind'], { x, y }: Point): Promise<Action> {
  await settleBeforeInput(call);
  const element = await controlAt(call.page.mainFrame(), { x, y });
  mousePositions.set(call.page, { x, y });
  if (element) await askAbout(element, 'rememberUnhovered', false);
  const measures = element && (await measure(call, element));
  return begin(call, createAction(kind, { ...measures, point: { x, y } }));
}

export async function clickAt(call: Call, kind = kindOfClick(call)): Promise<unknown> {
  const answer = await filmInput(call, () => beginAt(call, kind, call.params as Point), {
    ...longPressHooks(call),
    beforePress: (point, move) => hoverBeforePress(call, point, move),
  });
  await noteOpenedMenu(call, () => focusedIn(call.page.mainFrame()));
  return answer;
}

export async function move(call: Call): Promise<unknown> {
  const drag = currentDrag(call);
  if (drag) return continueDrag(call, drag);
  const answer = await filmInput(call, () => beginAt(call, 'hover', call.params as Point));
  await call.state.enqueue(() => filmHover(call));
  return answer;
}

/** A press counts as a click until the pointer moves. It takes the place of the hover that led to it. */
export function down(call: Call): Promise<unknown> {
  const { state, page } = call;
  return filmInput(call, async () => {
    const last = state.lastAction;
    const point = last?.path?.at(-1)?.point ?? last?.point ?? mousePositions.get(page) ?? { x: 0, y: 0 };
    const followsHover = last?.kind === 'hover' && state.log.last === last;
    const kind = kindOfClick(call);
    // What is dragged moves with the real mouse, so the cursor starts there and not on the element's ink.
    if (followsHover) last.point = mousePositions.get(page) ?? last.point;
    presses.set(
      page,
      await (followsHover ? begin(call, Object.assign(last, { kind })) : beginAt(call, kind, point)),
    );
  });
}

export function up(call: Call): Promise<unknown> {
  presses.delete(call.page);
  return filmInput(call);
}

/** The page scrolls by itself, and the stepper plays that scroll again frame by frame. */
export function wheel(call: Call): Promise<unknown> {
  return filmInput(call, async () => {
    await settleBeforeInput(call);
    await begin(call, createAction('scroll'));
  });
}
