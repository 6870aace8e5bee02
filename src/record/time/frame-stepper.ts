/** Moves the page's time on by single frames, and films them. `Stepper` decides how many. */
import { setTimeout as sleep } from 'node:timers/promises';
import { EASINGS, type Easing } from '../../util/easings';
import { clamp, type Point } from '../../util/geometry';
import type { FrameRecorder } from '../capture/frame-recorder';
import type { EventLog } from '../event-log';
import type { PageActivity, Step } from '../page/step';
import type { PageSet } from '../page-set';
import { MotionTracker } from './motion-tracker';
import { ScrollFootage } from './scroll-footage';
import type { SettleLimits } from './settle-limits';
import { TickTracker } from './tick-tracker';

const SCROLL_TIMER_MS = 100;
/** About the time between two keys in the video. */
const KEY_MS = 75;

export interface ScrollMotion {
  durationMs?: number;
  easing?: Easing;
  /** For a scroll that the author asked for. One that only leads to an action gives timers no time. */
  runsTimers?: boolean;
  /** For a scroll that only the video needs. Nothing else in the page moves. */
  isUnnoticed?: boolean;
}

export class FrameStepper {
  readonly frameMs: number;
  protected pageMs = 0;
  /** The page's time at the last change in the picture that was not a tick. */
  protected changedAtMs = 0;
  /** The page's time that has passed since the test last touched the page or waited. */
  protected playedMs = 0;
  /** Undefined when the page may have changed since the stepper last read it. */
  protected activity: PageActivity | undefined;
  protected isUnfilmed = true;
  /** The limits within which the page has nothing left to show. */
  protected settledWith: SettleLimits | 'now' | undefined;
  protected readonly motion = new MotionTracker();
  private readonly ticks = new TickTracker();
  private isStopped = false;

  constructor(
    protected readonly pageSet: PageSet,
    protected readonly frames: FrameRecorder,
    protected readonly log: EventLog,
    fps: number,
  ) {
    this.frameMs = 1000 / fps;
  }

  /** Call it when the test has done something to the page. */
  markDirty(): void {
    this.activity = undefined;
    this.settledWith = undefined;
    this.isUnfilmed = true;
    this.playedMs = 0;
    this.motion.restart();
    this.ticks.noteInput();
  }

  /** Makes a job that is still running end at its next step, since the page's time is no longer the stepper's. */
  stop(): void {
    this.isStopped = true;
  }

  /** Steps one frame, and films it. */
  async frame(
    options: Partial<Step> & { maxDelayMs: number; films?: boolean; replays?: boolean },
  ): Promise<PageActivity> {
    const { films = true, replays, ...step } = options;
    const activity = await this.step({ durationMs: this.frameMs, animations: 'all', ...step });
    const awaitsContent =
      this.frames.isAwaitingFirstPicture && activity.requests > 0 && step.maxDelayMs !== Infinity;
    this.playedMs += this.frameMs;
    this.motion.movingMs += this.frameMs;
    this.motion.quietMs += this.frameMs;
    if (!films || awaitsContent || this.frames.isBeforeFirstLook) {
      if (activity.mayHaveChanged) this.motion.quietMs = 0;
    } else {
      this.frames.addFrame((await this.captureIfChanged())?.picture);
    }
    if (!replays) await this.replayScroll();
    return activity;
  }

  /** Plays the scrolls that the page's frames have planned. Returns the number of frames. */
  async playScroll(distance: number, motion: ScrollMotion = {}): Promise<number> {
    const { durationMs = clamp(250 + 18 * Math.sqrt(distance), 300, 1200), easing = 'ease-in-out' } = motion;
    const frames = Math.max(1, Math.round(durationMs / this.frameMs));
    const still = motion.isUnnoticed && ({ scripts: false, animations: 'none' } as const);
    if (this.log.cause === 'result' && !this.frames.isCollecting) this.log.beginFootage('scroll');
    const progressAt = (frame: number) => (frame === frames ? 1 : EASINGS[easing](frame / frames));
    const footage = new ScrollFootage(this.pageSet, this.frames, async () => {
      this.isUnfilmed = true;
      this.frames.addFrame((await this.captureIfChanged())?.picture);
    });
    for (let frame = 1; frame <= frames; frame++) {
      const scrollProgress = progressAt(frame);
      const step = { maxDelayMs: motion.runsTimers ? SCROLL_TIMER_MS : 0, scrollProgress, ...still };
      if (this.frames.isAwaitingFirstPicture || this.frames.isBeforeFirstLook) {
        await this.frame(step);
        continue;
      }
      const activity = await this.frame({ ...step, films: false });
      await this.awaitLoading();
      const nextMove =
        frame < frames ? Math.abs(progressAt(frame + 1) - scrollProgress) * distance : undefined;
      await footage.film(activity, nextMove);
      this.isUnfilmed = false;
      this.changedAtMs = this.pageMs;
    }
    this.settledWith = undefined;
    this.motion.movingMs = this.playedMs = 0;
    this.motion.endlessRegion = undefined;
    this.ticks.reset();
    return frames;
  }

  /** Plays the page's reaction to one key, in the time until the next. */
  async keystroke(delayMs: number): Promise<void> {
    this.markDirty();
    await this.step({
      durationMs: Math.max(1, delayMs),
      maxDelayMs: delayMs > 0 ? Infinity : 0,
      animations: 'finite',
      animationMs: KEY_MS,
      endsAnimations: delayMs > 0,
    });
  }

  /**
   * Plays the animations of a reaction, such as a hover effect, for at most `durationMs`. The page's scripts get no
   * time before a press at `pressPoint`, and otherwise one animation frame.
   */
  async react(
    durationMs: number,
    { films = true, pressPoint }: { films?: boolean; pressPoint?: Point } = {},
  ): Promise<void> {
    this.markDirty();
    let activity = await this.catchUp();
    for (let ms = 0; ms < durationMs; ms += this.frameMs) {
      const scripts = ms === 0 && activity.wantsFrame && !pressPoint;
      if (!scripts && activity.animationLeftMs < 1) break;
      const step = { maxDelayMs: 0, scripts, endsAnimations: false, pressPoint };
      // The first frame is captured, because it shows what changes at once.
      if (ms > 0 && films && activity.fadeProgress !== undefined && !this.isUnfilmed) {
        await this.playFade(activity.fadeProgress, durationMs - ms, step);
        break;
      }
      activity = await this.frame({ ...step, films });
    }
    if (this.isUnfilmed || this.frames.isLowRes) await this.frames.captureAtRest();
  }

  /** Runs the tasks that the page would have run before the test reads it. */
  async flushTasks(): Promise<void> {
    if (!(await this.pageSet.askAll('flushTasks')).some(Boolean)) return;
    this.activity = undefined;
    this.settledWith = undefined;
  }

  /** Lets the page finish what takes no time, and reads what it is about to do. */
  async catchUp(): Promise<PageActivity> {
    while (!this.activity || this.pageSet.loads.isLoading()) {
      await this.awaitLoading();
      this.activity = await this.pageSet.sync();
      await this.frames.view();
      if (this.frames.isAwaitingFirstPicture) {
        this.motion.endlessRegion = undefined;
        this.ticks.reset();
      }
      await this.replayScroll();
    }
    return this.activity;
  }

  protected async step(step: Step): Promise<PageActivity> {
    await this.awaitLoading();
    const activity = await this.pageSet.step(step);
    this.pageMs += step.durationMs;
    this.activity = activity;
    this.isUnfilmed ||= activity.mayHaveChanged;
    return activity;
  }

  /** Captures a picture if the page may have changed. `isNew` says that it did, and not only where it ticks. */
  protected async captureIfChanged(): Promise<{ picture: number; isNew: boolean } | undefined> {
    if (!this.isUnfilmed && !this.frames.isLowRes && !this.frames.isAwaitingFirstPicture) return undefined;
    await this.awaitLoading();
    const captured = await this.frames.capture({ inMotion: true });
    if (!captured) return undefined;
    this.isUnfilmed = false;
    const changes = this.ticks.see(captured.changed, this.pageMs);
    this.motion.see(changes);
    if (changes.length > 0) this.changedAtMs = this.pageMs;
    return { picture: captured.picture, isNew: changes.length > 0 };
  }

  protected async replayScroll(): Promise<number> {
    const distance = this.activity?.replayDistance ?? 0;
    if (distance === 0) return 0;
    if (!this.frames.isAwaitingFirstPicture) return this.playScroll(distance);
    await this.step({ durationMs: 0, maxDelayMs: 0, animations: 'none', scrollProgress: 1 });
    return 0;
  }

  /** Captures only the end of a change of colours, and lets that picture fade in over the frames before it. */
  private async playFade(from: number, durationMs: number, step: Partial<Step>): Promise<void> {
    const progress: number[] = [];
    for (let ms = 0; ms < durationMs && (this.activity?.animationLeftMs ?? 0) >= 1; ms += this.frameMs)
      progress.push((await this.frame({ maxDelayMs: 0, ...step, films: false })).fadeProgress ?? 1);
    const before = this.frames.lastPicture;
    await this.captureIfChanged();
    const span = (progress.pop() ?? 1) - from;
    this.frames.addFade(
      before,
      progress.map((value) => (span > 0 ? clamp((value - from) / span, 0, 1) : 1)),
    );
  }

  private async awaitLoading(): Promise<void> {
    while (this.pageSet.loads.isLoading() && !this.isStopped) {
      await sleep(5);
      this.isUnfilmed = true;
    }
    if (this.isStopped) throw new Error('The recording is over.');
  }
}
