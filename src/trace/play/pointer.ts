/** Stages what the pointer did. The page gets real mouse moves, for its hover styles, and never a press. */
import { type Action, begin, createAction } from '../../record/actions/call';
import { addInBetweenFrames, addPoint, presses } from '../../record/actions/drag';
import { beginOn, fileNames } from '../../record/actions/element-pointer';
import { filmHover, kindOfClick, mousePositions } from '../../record/actions/hover';
import { toMenu } from '../../record/actions/select-menu';
import { askAbout, type Handle } from '../../record/agent-calls';
import { aimedPoint, controlAt, measure } from '../../record/element-geometry';
import type { Point } from '../../util/geometry';
import type { TraceCall } from '../read/trace';
import { buildOn } from '../stage/builder-calls';
import type { Stage } from '../stage/stage';
import { drawInput, type Moment, settleOn } from './target';

function pointIn({ point, params }: TraceCall): Point | undefined {
  const { x, y } = point ?? params;
  return Number.isFinite(x) && Number.isFinite(y) ? { x, y } : undefined;
}

async function moveMouse({ call, staged }: Moment, point: Point | undefined): Promise<void> {
  if (!point) return;
  mousePositions.set(call.page, point);
  if (staged.isMobile || call.action?.kind === 'tap') return;
  await call.page.mouse.move(point.x, point.y);
  await filmHover(call);
}

/** Adds the action and films its hover state. Returns the element, which for coordinates is the one found there. */
async function aim(
  stage: Stage,
  moment: Moment,
  kind: Action['kind'],
  at?: Point,
): Promise<Handle | undefined> {
  const { call, element, staged } = moment;
  // Coordinates, and menus that a script has placed, are right only where the test had scrolled to.
  if (staged.shown && (await staged.scrollLike(staged.shown))) stage.stepper.markDirty();
  await stage.settle();
  if (element) {
    await beginOn(call, kind, element);
    await moveMouse(
      moment,
      await aimedPoint(call.page, element, call.params.position ?? call.params.sourcePosition),
    );
    return element;
  }
  if (!at) return undefined;
  const found = await controlAt(call.page.mainFrame(), at);
  if (found) await askAbout(found, 'rememberUnhovered', false);
  await begin(call, createAction(kind, { ...(found && (await measure(call, found))), point: at }));
  await moveMouse(moment, at);
  return found;
}

async function readMenu({ call }: Moment, element: Handle) {
  return (await call.state.secrets.isCovered(call.page, element)) ? undefined : askAbout(element, 'readMenu');
}

export async function press(stage: Stage, traced: TraceCall): Promise<void> {
  const { method } = traced;
  // Playwright does not click a checkbox that already has the wanted state.
  const moment = traced.inputs.length > 0 ? await drawInput(stage, traced) : undefined;
  if (!moment) return;
  const kind = /tap$/i.test(method) ? 'tap' : method.endsWith('check') ? 'check' : kindOfClick(moment.call);
  const element = await aim(stage, moment, kind, pointIn(traced));
  const { action } = moment.call;
  if (!action || !element) return;
  if (kind === 'check') action.checked = method === 'check';
  const options = kind === 'click' || kind === 'tap' ? await readMenu(moment, element) : undefined;
  if (options?.length)
    action.menu = toMenu(
      options,
      Math.max(
        0,
        options.findIndex(({ isSelected }) => isSelected),
      ),
    );
  await buildOn(element, 'focusAsClicked');
  stage.stepper.markDirty();
}

/** Films the pressed pointer's way to `to`, and the page as it was there. */
async function dragTo(
  stage: Stage,
  { call }: Moment,
  action: Action,
  to: Point,
  traced: TraceCall,
  dragged?: Handle,
) {
  await addInBetweenFrames(call, action, to, dragged);
  if (traced.after) await stage.show(traced.after);
  await call.page.mouse.move(to.x, to.y);
  mousePositions.set(call.page, to);
  await stage.frames.collect(() => stage.stepper.frame({ maxDelayMs: 0 }));
  addPoint(call, action, to);
}

export async function move(stage: Stage, traced: TraceCall): Promise<void> {
  const moment = await drawInput(stage, traced);
  if (!moment) return;
  const [pressed, to] = [presses.get(moment.call.page), pointIn(traced)];
  if (pressed && pressed === stage.lastAction && to) await dragTo(stage, moment, pressed, to, traced);
  else await aim(stage, moment, 'hover', to);
}

/** A press counts as a click until the pointer moves. It takes the place of the hover that led to it. */
export async function down(stage: Stage, traced: TraceCall): Promise<void> {
  const moment = await drawInput(stage, traced);
  if (!moment) return;
  const { call } = moment;
  const [last, point] = [stage.lastAction, mousePositions.get(call.page) ?? { x: 0, y: 0 }];
  if (last?.kind === 'hover' && stage.log.last === last)
    await begin(call, Object.assign(last, { kind: kindOfClick(call), point }));
  else await aim(stage, moment, kindOfClick(call), point);
  if (call.action) presses.set(call.page, call.action);
  const element = await controlAt(call.page.mainFrame(), point);
  if (element) await buildOn(element, 'focusAsClicked');
}

export async function up(stage: Stage): Promise<void> {
  if (stage.frames.page) presses.delete(stage.frames.page);
}

export async function dragAndDrop(stage: Stage, traced: TraceCall): Promise<void> {
  const moment = await drawInput(stage, traced, traced.inputs[0]);
  if (!moment?.element || !traced.point) return;
  await aim(stage, moment, 'drag');
  const { action, page } = moment.call;
  if (!action) return;
  Object.assign(action, { point: mousePositions.get(page), path: [] });
  await dragTo(stage, moment, action, traced.point, traced, moment.element);
}

export async function wheel(stage: Stage, traced: TraceCall): Promise<void> {
  const moment = await drawInput(stage, traced);
  if (!moment) return;
  await stage.settle();
  await begin(moment.call, createAction('scroll'));
}

export async function select(stage: Stage, traced: TraceCall): Promise<void> {
  const moment = await drawInput(stage, traced);
  if (!moment?.element) return;
  const { call, element } = moment;
  await settleOn(stage, element);
  const menu = await readMenu(moment, element);
  const action = await beginOn(call, 'select', element);
  const values: string[] = Array.isArray(traced.result.values) ? traced.result.values : [];
  const isCovered = await stage.secrets.isCovered(call.page, element);
  const labels = new Map(isCovered ? [] : await askAbout(element, 'optionLabels'));
  action.value = values.flatMap((value) => labels.get(value) ?? []).join(', ') || undefined;
  const to = menu?.findIndex(({ value }) => value === values[0]) ?? -1;
  if (menu && to >= 0) action.menu = toMenu(menu, to);
}

export async function upload(stage: Stage, traced: TraceCall): Promise<void> {
  const moment = await drawInput(stage, traced);
  if (!moment) return;
  const { call, element } = moment;
  // After a file chooser, the click that opened it has been filmed already.
  const isAnswer = traced.class === 'ElementHandle' && stage.lastAction?.kind === 'click';
  await settleOn(stage, isAnswer ? undefined : element);
  const action = await (element && !isAnswer
    ? beginOn(call, 'upload', element)
    : begin(call, createAction('upload')));
  if (element && !(await stage.secrets.isCovered(call.page, element)))
    action.value = fileNames(call).join(', ') || undefined;
}
