/**
 * Decides how far the page's time advances. The order of events is the same at any machine speed: files load, motion plays out,
 * responses are delivered, and only then does idle time pass. A test's calls decide only how far it goes.
 */
import { clamp } from '../../util/geometry';
import type { FrameRecorder } from '../capture/frame-recorder';
import type { EventLog } from '../event-log';
import type { PageActivity } from '../page/step';
import type { PageSet } from '../page-set';
import { PassedAssertions, type Subject } from '../passed-assertions';
import { LOAD_TIMEOUT_MS } from '../pending-loads';
import { FrameStepper } from './frame-stepper';
import { NetworkWaits } from './network-waits';
import { releaseWithScrolls } from './result-scroll';
import {
  FINAL_SETTLE,
  FULL_SETTLE,
  MOTION_ONLY,
  QUICK_SETTLE,
  type SettleLimits,
  SHORT_TIMER_MS,
} from './settle-limits';
import { FILMED_WAIT_MS, WaitFootage } from './wait-footage';

const SPINNER_MS = 600;
const RESPONSE_TIMEOUT_MS = 1000;
/** A page that sends a new request after every response is polling, so deliveries are limited. */
const MAX_DELIVERIES = 12;
const DELAYED_DELIVERIES = 2;

export interface WaitStep {
  /** How long time may stand still for a file or a response. */
  networkTimeoutMs?: number;
  films: boolean;
  /** Moves long and endless animations too, as the test may be waiting on one. */
  animatesAll?: boolean;
}

export class Stepper extends FrameStepper {
  readonly network: NetworkWaits;
  private hasChangedHtml = false;
  private idleMs = 0;
  private waitFootage: WaitFootage;
  private deliveries = 0;
  private readonly assertions: PassedAssertions;
  private isShowingAssertion = false;

  constructor(
    pageSet: PageSet,
    frames: FrameRecorder,
    log: EventLog,
    fps: number,
    private readonly warn: (warning: string) => void,
  ) {
    super(pageSet, frames, log, fps);
    this.network = new NetworkWaits(pageSet);
    this.waitFootage = new WaitFootage(this.frameMs);
    this.assertions = new PassedAssertions(log);
  }

  get isSpreading(): boolean {
    return this.activity?.isSpreading ?? false;
  }

  override markDirty(): void {
    super.markDirty();
    this.waitFootage = new WaitFootage(this.frameMs);
    this.idleMs = this.deliveries = 0;
  }

  /** The picture is taken just before the page next changes, so that the following assertion is not held up. */
  noteAssertion(subject: Subject): void {
    this.assertions.add(subject);
    this.settledWith = undefined;
  }

  /** Shows the state that the last assertion passed on. */
  async showAssertion(): Promise<void> {
    // Before the first action, an assertion only waits for the app to load.
    if (!this.assertions.isUnfilmed || (this.frames.isBeforeFirstLook && !this.log.hasPauseCue)) return;
    const activity = await this.catchUp();
    this.assertions.isUnfilmed = false;
    if (this.frames.isAwaitingFirstPicture && activity.requests > 0) return;
    const captured = await this.frames.capture({ inMotion: true });
    if (captured && (captured.changed.length > 0 || this.frames.isAwaitingFirstPicture))
      this.frames.addFrame(captured.picture);
    this.isShowingAssertion = true;
  }

  /** Films the page until it stops moving, and then adds the waiting cues. */
  async settle(limits: SettleLimits | 'now'): Promise<void> {
    const { pageSet, frames, log, assertions, warn } = this;
    if (this.settledWith !== limits && frames.page) {
      const isEnd = limits === FINAL_SETTLE;
      const showsResults = isEnd || (limits !== 'now' && (!frames.isBeforeFirstLook || log.hasPauseCue));
      await this.showAssertion();
      if (limits !== 'now') await this.playOut(limits);
      await frames.captureAtRest();
      this.isUnfilmed = this.isShowingAssertion = assertions.isUnfilmed = false;
      const playScroll = (distance: number) => this.playScroll(distance, { isUnnoticed: true });
      if (showsResults)
        await releaseWithScrolls({ pageSet, frames, log, assertions, warn, playScroll }, isEnd);
      else await assertions.release('add');
      this.settledWith = limits === 'now' || this.activity?.requests ? undefined : limits;
    }
    log.endFootage();
    log.releaseCues();
  }

  /** Plays the motion that the next action would wait for, and leaves the footage open and the cues waiting. */
  async rest(): Promise<void> {
    if (this.settledWith || !this.frames.page) return;
    await this.catchUp();
    const hasLoaded = this.log.cause === 'navigation' || this.frames.isAwaitingFirstPicture;
    await this.showAssertion();
    await this.playOut(hasLoaded ? FULL_SETTLE : QUICK_SETTLE);
  }

  /** Advances once for a test that is waiting. Returns how much of the page's time passed. */
  async wait({ networkTimeoutMs = LOAD_TIMEOUT_MS, films, animatesAll }: WaitStep): Promise<number> {
    this.settledWith = undefined;
    if (await this.network.waitForLoads(Math.min(networkTimeoutMs, LOAD_TIMEOUT_MS))) {
      this.activity = undefined;
      this.isUnfilmed = true;
      return 0;
    }
    await this.showAssertion();
    if (this.isShowingAssertion && this.log.hasPauseCue && this.activity && !this.isMoving()) {
      await this.endAssertionFootage();
      this.log.releaseCues(this.assertions.first);
    }
    if (!this.activity) return this.catchUp().then(() => 0);
    if (await this.deliver(clamp(networkTimeoutMs, 1, RESPONSE_TIMEOUT_MS))) return 0;
    if (animatesAll || this.isMoving()) {
      const holdsLongTimers = this.activity.requests > 0 && this.activity.oldestRequestMs < SHORT_TIMER_MS;
      await this.frame({ maxDelayMs: holdsLongTimers && !animatesAll ? SHORT_TIMER_MS : Infinity, films });
    } else {
      await this.idle(films);
    }
    this.playedMs = 0;
    return this.frameMs;
  }

  /** Steps one frame if anything in the page could move in it. Returns whether it did. */
  async stepIfActive(): Promise<boolean> {
    await this.showAssertion();
    const { hasAnimations, wantsFrame, untilShortTimerMs } = await this.catchUp();
    if (!hasAnimations && !wantsFrame && untilShortTimerMs > this.frameMs) return false;
    this.settledWith = undefined;
    await this.frame({ maxDelayMs: Infinity, films: !this.frames.isAwaitingFirstPicture });
    return true;
  }

  /** Films every frame of the page for `durationMs`. */
  async live(durationMs: number): Promise<void> {
    await this.showAssertion();
    await this.catchUp();
    if (this.frames.isAwaitingFirstPicture) await this.settle(QUICK_SETTLE);
    else if (this.log.hasCues) await this.settle(MOTION_ONLY);
    this.log.beginFootage('wait');
    for (let frames = Math.round(durationMs / this.frameMs); frames > 0; frames--) {
      const activity = await this.catchUp();
      const responseTimeoutMs = Math.min(800, activity.oldestRequestMs + frames * this.frameMs);
      if (frames === 1 || this.isDelivering()) await this.handOver(responseTimeoutMs);
      if (this.log.cause === 'result') this.log.beginFootage('wait');
      await this.frame({ maxDelayMs: Infinity, replays: true });
      frames -= await this.replayScroll();
      if (this.log.cause === 'navigation') this.log.endFootage();
    }
    await this.frames.captureAtRest();
    this.log.endFootage();
    this.markDirty();
  }

  /** Shows the place where a scroll has ended at full scale. */
  async endScroll(): Promise<void> {
    if (this.log.cause === 'scroll' || !this.log.isFootageEmpty) await this.settle(QUICK_SETTLE);
  }

  /** Films a scroll that Playwright has just made by itself. */
  async replayUnfilmedScroll(): Promise<void> {
    this.activity = undefined;
    await this.catchUp();
    await this.endScroll();
  }

  /** An app that is half way through its answer would be filmed as busy, so the answer comes first. */
  private async playOut(limits: SettleLimits): Promise<void> {
    // At the end of a test there is time for a stream to keep its pace.
    while (limits === FINAL_SETTLE && (await this.settleStep(limits)));
    const timeoutMs = Math.min(limits.responseTimeoutMs, RESPONSE_TIMEOUT_MS);
    if (timeoutMs > 0 && (await this.pageSet.askAll('finishStreams', timeoutMs)).some(Boolean)) {
      this.activity = undefined;
      this.isUnfilmed = true;
    }
    while (await this.settleStep(limits));
  }

  /** Delivers responses or plays one frame of motion. Returns false when neither is left. */
  private async settleStep(limits: SettleLimits): Promise<boolean> {
    const activity = await this.catchUp();
    const timersLeftMs = limits.timersMs - this.playedMs;
    const endsAnimations = this.playedMs < limits.scriptsMs;
    // A chart in a canvas or in SVG may finish drawing.
    const scripts = endsAnimations || !this.hasChangedHtml;
    const isMoving = this.motion.isStillMoving(
      {
        isAnimating: endsAnimations ? activity.isAnimating : activity.animationLeftMs >= 1,
        wantsFrame: activity.wantsFrame && scripts,
        untilShortTimerMs: activity.untilShortTimerMs <= timersLeftMs ? activity.untilShortTimerMs : Infinity,
      },
      SHORT_TIMER_MS + this.frameMs,
    );
    if (limits.responseTimeoutMs > 0 && (await this.deliver(limits.responseTimeoutMs, isMoving))) return true;
    if (!isMoving) return false;
    const after = await this.frame({
      maxDelayMs: timersLeftMs > 0 ? SHORT_TIMER_MS : 0,
      scripts,
      endsAnimations,
    });
    if (scripts) this.hasChangedHtml = after.changedHtml;
    return true;
  }

  private isMoving(): boolean {
    return (
      this.activity !== undefined && this.motion.isStillMoving(this.activity, SHORT_TIMER_MS + this.frameMs)
    );
  }

  /** Motion delays the first responses of a chain for a moment, so that the loading state is filmed. */
  private isDelivering(isMoving?: boolean): boolean {
    const { requests = 0, oldestRequestMs = 0 } = this.activity ?? {};
    const isShown = oldestRequestMs >= SHORT_TIMER_MS || this.deliveries >= DELAYED_DELIVERIES;
    return requests > 0 && (isShown || !(isMoving ?? this.isMoving()));
  }

  private async deliver(responseTimeoutMs: number, isMoving?: boolean): Promise<boolean> {
    if (!this.isDelivering(isMoving) || this.deliveries >= MAX_DELIVERIES) return false;
    await this.endAssertionFootage();
    if (!(await this.handOver(responseTimeoutMs))) return false;
    this.deliveries++;
    this.motion.quietMs = 0;
    // Polling must not keep the page from ever resting.
    if (this.deliveries < 3) this.motion.movingMs = 0;
    return true;
  }

  private async handOver(responseTimeoutMs: number): Promise<boolean> {
    if (!(await this.network.deliver(responseTimeoutMs))) return false;
    this.activity = undefined;
    this.isUnfilmed = true;
    return true;
  }

  /** What an assertion passed on gets footage of its own, so that the viewer has time to read it. */
  private async endAssertionFootage(): Promise<void> {
    if (!this.isShowingAssertion) return;
    this.isShowingAssertion = false;
    const { isSpinning, requests } = this.activity ?? {};
    for (let ms = 0; isSpinning && requests && ms < SPINNER_MS; ms += this.frameMs) {
      await this.frame({ maxDelayMs: 0, animations: 'endless' });
    }
    if (!this.frames.isAwaitingFirstPicture) await this.frames.captureAtRest();
    this.log.endFootage();
    // Another call may be reading the page, so a scroll to a result waits until the page settles.
    await this.assertions.release('keep');
  }

  /**
   * Steps one frame while nothing moves. How long that lasts depends on the outside world, so unchanged frames are
   * left out.
   */
  private async idle(films: boolean): Promise<void> {
    const before = this.activity as PageActivity;
    await this.endAssertionFootage();
    const isShown = !this.frames.isBeforeFirstLook;
    if (this.idleMs === 0 && before.requests === 0 && isShown) {
      if (this.isUnfilmed || this.frames.isLowRes) await this.frames.captureAtRest();
      if (this.log.hasOpeningCue) this.log.releaseCues(this.assertions.first);
    }
    const spins =
      before.requests === 0 && this.idleMs < SPINNER_MS && before.untilAnyTimerMs < FILMED_WAIT_MS;
    const activity = await this.step({
      durationMs: this.frameMs,
      maxDelayMs: Infinity,
      animations: spins ? 'all' : 'finite',
    });
    this.idleMs += this.frameMs;
    this.deliveries = 0;
    this.motion.quietMs += this.frameMs;
    if (activity.isAnimating && !before.isAnimating) this.motion.restart();
    await this.replayScroll();
    if (!activity.mayHaveChanged || !films || !isShown || !this.waitFootage.wantsPicture(activity)) return;
    if (this.frames.isAwaitingFirstPicture && activity.requests > 0) return;

    const previous = this.frames.lastPicture;
    const stillMs = this.pageMs - this.changedAtMs;
    const captured = await this.captureIfChanged();
    if (!captured?.isNew && !this.frames.isAwaitingFirstPicture) return this.waitFootage.noteTick();
    if (!captured) return;
    const pauseFrames = this.waitFootage.noteChange(activity, stillMs);
    for (let frame = 0; frame < pauseFrames && !this.log.isFootageEmpty; frame++)
      this.frames.addFrame(previous);
    this.frames.addFrame(captured.picture);
    if (this.motion.quietMs === 0 && !spins) this.motion.movingMs = 0;
  }
}
