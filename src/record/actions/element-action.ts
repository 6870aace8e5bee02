/**
 * Films a call on an element. The call goes to Playwright at once, and the recorder works only inside the tries that
 * Playwright makes, so every option, handler, check and timeout is Playwright's own.
 */
import type { Frame } from '@playwright/test';
import { askAbout, type Handle } from '../agent-calls';
import { type Attempt, hasInputHooks, type InputHooks } from '../internals/input-hooks';
import { holdOnMatch } from '../time/probe';
import { type Call, holdTime, isTimeHeld, perform, settleBeforeInput, withdraw } from './call';
import { scrollOnCamera } from './scroll-into-view';
import { StabilityWait } from './stability';

/** What Playwright waits for. `reachable` means that nothing lies over the element. */
export type ElementState = 'visible' | 'enabled' | 'editable' | 'stable' | 'reachable';

export interface ElementAction {
  waitsFor: ElementState[];
  /** Whether the action continues the last one, so that the page need not settle in between. */
  continues?(element: Handle): Promise<boolean>;
  /** Adds the action to the take, just before Playwright tries it. Runs in the queue. */
  beforeTry?(element: Handle): Promise<unknown>;
  /** Adds the action to the take, just before the pointer goes to the element. Runs in the queue. */
  beforePointer?(element: Handle): Promise<unknown>;
  /** `aim` calls `beforePointer`. */
  hooks?(aim: () => Promise<void>): InputHooks;
}

async function findElement({ name, receiver, params }: Call): Promise<Handle | undefined> {
  if (!name.startsWith('Frame.')) return receiver as Handle;
  const found = await (receiver as Frame).$(params.selector ?? params.source, { strict: params.strict });
  return (found as Handle | null) ?? undefined;
}

class ElementFilming {
  /** The element of the try that is under way. */
  private element: Handle | undefined;
  private readonly waitsFor: ElementState[];
  private readonly stability: StabilityWait;
  /** False once Playwright has refused an element that looked ready. */
  private trustsProbe = true;
  private hasScrolled = false;
  private isDone = false;

  constructor(
    private readonly call: Call,
    private readonly action: ElementAction,
  ) {
    this.waitsFor = call.params.force ? [] : action.waitsFor;
    this.stability = new StabilityWait(call, () => this.isDone);
  }

  async run(): Promise<unknown> {
    const { call } = this;
    const { state } = call;
    const isHooked = hasInputHooks(call.page);
    if (!isHooked) await this.filmBeforeSending();
    const isReady = async () => {
      const { element, isClear } = await this.inspect();
      if (element && isClear && !isHooked && !call.action) await this.aimLate(element);
      return Boolean(element && isClear);
    };
    const isWaitingForRetry = holdOnMatch(state, isReady);
    const hooks: InputHooks = {
      attempt: (attempt) => this.filmTry(attempt),
      beforeScroll: () => this.scroll(),
      ...this.action.hooks?.(() => this.aim()),
    };
    const isHeld = () => isTimeHeld(call) || (this.trustsProbe && !this.element && isWaitingForRetry());
    try {
      return await perform(call, hooks, isHeld);
    } finally {
      this.isDone = true;
    }
  }

  /** Gives the element if it is in the states that Playwright waits for, and whether nothing covers it. */
  private async inspect(): Promise<{ element?: Handle; isClear: boolean }> {
    const needs = (state: ElementState) => this.waitsFor.includes(state);
    try {
      const element = await findElement(this.call);
      if (!element) return { isClear: false };
      const [obstacle, ...states] = await Promise.all([
        needs('reachable') && askAbout(element, 'obstacle', this.call.params.position),
        !needs('visible') || element.isVisible(),
        !needs('enabled') || element.isEnabled(),
        !needs('editable') || element.isEditable(),
      ]);
      return { element: states.every(Boolean) ? element : undefined, isClear: !obstacle };
    } catch {
      // Playwright reports a wrong selector, several matches or the wrong kind of element itself.
      return { isClear: false };
    }
  }

  private async filmTry(attempt: Attempt): Promise<void> {
    const { call } = this;
    const { state } = call;
    holdTime(call);
    // The second half of a drag is a try too.
    if (call.action) return void (await attempt.run(false));
    const found = await state.probe(() => this.inspect());
    if (found?.element && this.waitsFor.includes('stable')) {
      const isStable = await this.stability.wait(found.element, attempt.log);
      if (!isStable) return holdTime(call, 0);
    }
    this.element = found?.element ?? (await state.probe(() => findElement(call).catch(() => undefined)));
    this.hasScrolled = false;
    holdTime(call);
    const { element } = this;
    const isClear = element && found?.element && (await state.enqueue(() => this.prepare(element)));
    if (this.isDone || !(await attempt.run(Boolean(isClear) && this.trustsProbe))) return;

    withdraw(call);
    if (isClear && !this.hasScrolled) this.trustsProbe = false;
    // Playwright scrolls a covered element up and down on each try, which the video must not show.
    if (element && found?.element && !isClear) await state.enqueue(() => askAbout(element, 'restoreScroll'));
    this.element = undefined;
    holdTime(call, 0);
  }

  /** Settles the page, and returns whether nothing covers the element. */
  private async prepare(element: Handle): Promise<boolean> {
    const { call, action } = this;
    const isCovered = async () =>
      this.waitsFor.includes('reachable') && (await askAbout(element, 'obstacle', call.params.position));
    const continues = call.state.frames.page === call.page && (await action.continues?.(element));
    if (!continues) await settleBeforeInput(call, element);
    if (await isCovered()) {
      await askAbout(element, 'rememberScroll');
      return false;
    }
    if (!action.beforeTry) return true;
    // Focusing an element scrolls it into view.
    if (!continues) await this.scrollNow(element);
    await action.beforeTry(element);
    return true;
  }

  private async scroll(): Promise<void> {
    const { element, call } = this;
    if (!element || call.action) return;
    await call.state.enqueue(async () => {
      await this.scrollNow(element);
      // In a stock Firefox, Playwright goes on to centre the element, and the page learns of that only at its next
      // paint. `aim` has to wait for that, or it would measure the element where no picture shows it.
      const isChromium = call.page.context().browser()?.browserType().name() === 'chromium';
      if (!isChromium && call.state.mode === 'stepped') await call.state.pageSet.askAll('expectScroll');
    });
  }

  private async scrollNow(element: Handle): Promise<void> {
    const { state, params } = this.call;
    if (state.mode !== 'stepped' || params.scroll === 'none') return;
    // A test that only scrolls gets the position that Playwright would give it.
    const alignment = this.action.beforePointer || this.action.beforeTry ? 'clear' : 'needed';
    const part = params.position && { ...params.position, width: 1, height: 1 };
    if (!(await scrollOnCamera(state.stepper, element, alignment, {}, part))) return;
    this.hasScrolled = true;
    await state.stepper.endScroll();
  }

  private async aim(): Promise<void> {
    const { element, call, action } = this;
    if (call.action) return;
    await call.state.enqueue(async () => {
      if (!element) return;
      await call.state.switchTo(call.page);
      if (call.state.mode === 'stepped') await call.state.stepper.replayUnfilmedScroll();
      await action.beforePointer?.(element);
    });
  }

  /** A remote browser has no hooks. An element that is ready is filmed before the call is sent. */
  private async filmBeforeSending(): Promise<void> {
    const { call, action } = this;
    const element = (await call.state.probe(() => this.inspect()))?.element;
    if (!element) return;
    if (this.waitsFor.includes('stable')) await this.stability.waitBeforeSending(element);
    await call.state.enqueue(async () => {
      if (!(await this.prepare(element))) return;
      if (!action.beforeTry) await this.scrollNow(element);
      await action.beforePointer?.(element);
    });
  }

  /** Without hooks, an element that became ready later is measured while Playwright waits for its next try. */
  private async aimLate(element: Handle): Promise<void> {
    const { call, action } = this;
    await call.state.enqueue(async () => {
      if (call.state.mode === 'stepped') await call.state.switchTo(call.page, 'now');
      if (call.state.mode === 'stepped') await call.state.stepper.settle('now');
      await (action.beforePointer ?? action.beforeTry)?.(element);
    });
  }
}

export function filmOnElement(call: Call, action: ElementAction): Promise<unknown> {
  return new ElementFilming(call, action).run();
}
