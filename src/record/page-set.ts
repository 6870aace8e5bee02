/** The test's pages. Their clocks are paused and stepped together, whichever is on camera. */
import type { BrowserContext, Dialog, Frame, Page } from '@playwright/test';
import { within } from '../util/concurrency';
import { type Answer, ask, awaitBrowser, unlessGone } from './agent-calls';
import { block, isBlocked, rejectIfBlocked, unblock } from './blocked-frames';
import { listenerCount } from './internals/client';
import { AGENT_SOURCE, type Agent, flowSource } from './page/agent';
import type { PageActivity, Step } from './page/step';
import { PendingLoads } from './pending-loads';
import { SocketWatcher } from './socket-watcher';

/** An iframe that takes longer than this to answer is skipped until it does. */
const FRAME_TIMEOUT_MS = 8000;

/** Contexts that have the agent, and whether the clock runs in their new documents. A context can outlive a test. */
const flowsOnLoad = new WeakMap<BrowserContext, boolean>();

export class PageSet {
  readonly loads = new PendingLoads();
  readonly sockets = new SocketWatcher();
  private readonly contexts = new Map<BrowserContext, () => void>();
  private readonly stalled = new Set<Frame>();
  private readonly internalContexts: BrowserContext[] = [];
  private flows = false;

  constructor(private readonly dismiss: (dialog: Dialog) => void) {}

  async add(context: BrowserContext): Promise<void> {
    if (this.contexts.has(context)) return;
    const stopWatchingLoads = this.loads.watch(context);
    const stopWatchingSockets = this.sockets.watch(context);
    const onDialog = (dialog: Dialog) => {
      const page = dialog.page();
      if (page) {
        block(page.mainFrame(), dialog);
        // A navigation closes the dialog without an answer.
        page.once('framenavigated', () => this.closeDialog(dialog));
      }
      // Playwright dismisses a dialog only if there is no listener. This listener prevents that, so it dismisses
      // the dialog itself.
      if (listenerCount(context, 'dialog') + (page ? listenerCount(page, 'dialog') : 0) === 1)
        this.dismiss(dialog);
    };
    context.prependListener('dialog', onDialog);
    this.contexts.set(context, () => {
      stopWatchingLoads();
      stopWatchingSockets();
      context.off('dialog', onDialog);
    });
    context.once('close', () => this.contexts.delete(context));

    if (!flowsOnLoad.has(context)) {
      flowsOnLoad.set(context, false);
      await this.addScript(context, AGENT_SOURCE);
    }
    await this.setFlowing(this.flows);
  }

  /** A context of our own is not stepped with the test's, and is closed at the end. */
  addInternal(context: BrowserContext): void {
    this.contexts.get(context)?.();
    this.contexts.delete(context);
    this.internalContexts.push(context);
  }

  /** Closes internal contexts, removes listeners and lets the pages' clocks run again. */
  async release(): Promise<void> {
    const internal = this.internalContexts.splice(0).map((context) => unlessGone(context.close()));
    const flowing = this.setFlowing(true);
    // A frame is known to be blocked only while the listeners are there.
    await Promise.all([flowing, ...internal]).finally(() => this.stopListening());
  }

  stopListening(): void {
    for (const stop of this.contexts.values()) stop();
  }

  /** Starts or stops the clocks of all documents, and of those to come. */
  async setFlowing(flows: boolean): Promise<void> {
    this.flows = flows;
    const outdated = [...this.contexts.keys()].filter((context) => flowsOnLoad.get(context) !== flows);
    for (const context of outdated) flowsOnLoad.set(context, flows);
    await Promise.all(outdated.map((context) => this.addScript(context, flowSource(flows))));
    await this.setFlowingNow(flows);
  }

  setFlowingNow(flows: boolean): Promise<void> {
    return this.tellAll('setFlowing', flows);
  }

  /** For a message that must arrive. A blocked frame gets it too, because it may keep its document. */
  async tellAll<Name extends keyof Agent>(name: Name, ...args: Parameters<Agent[Name]>): Promise<void> {
    const frames = this.pages.flatMap((page) => this.loadedFrames(page));
    await Promise.all(frames.map((frame) => this.askFrame(frame, name, ...args)));
  }

  get pages(): Page[] {
    return [...this.contexts.keys()].flatMap((context) => context.pages());
  }

  closeDialog(dialog: Dialog): void {
    const page = dialog.page();
    if (page) unblock(page.mainFrame(), dialog);
  }

  canAnswer(page: Page): boolean {
    return !page.isClosed() && !isBlocked(page.mainFrame());
  }

  /** The frames that hold a document. A lazy one that is out of view does not. */
  loadedFrames(page: Page): Frame[] {
    return page.frames().filter((frame) => frame.url() !== '' && !frame.isDetached());
  }

  async askAll<Name extends keyof Agent>(
    name: Name,
    ...args: Parameters<Agent[Name]>
  ): Promise<Awaited<ReturnType<Agent[Name]>>[]> {
    const frames = this.pages.flatMap((page) => this.loadedFrames(page)).filter((frame) => !isBlocked(frame));
    const answers = await Promise.all(frames.map((frame) => this.askFrame(frame, name, ...args)));
    return answers.filter((answer) => answer !== undefined) as Awaited<ReturnType<Agent[Name]>>[];
  }

  async askFrame<Name extends keyof Agent>(
    frame: Frame,
    name: Name,
    ...args: Parameters<Agent[Name]>
  ): Answer<Name> {
    if (!frame.parentFrame()) return ask(frame, name, ...args);
    if (this.stalled.has(frame)) return undefined;
    const answer = ask(frame, name, ...args).then((value) => ({ value }));
    const prompt = await within(FRAME_TIMEOUT_MS, answer);
    if (!prompt) {
      this.stalled.add(frame);
      const revive = () => this.stalled.delete(frame);
      answer.then(revive, revive);
    }
    return prompt?.value;
  }

  async sync(): Promise<PageActivity> {
    return combine(await this.askAll('sync'));
  }

  async step(step: Step): Promise<PageActivity> {
    return combine(await this.askAll('step', step));
  }

  async deliver(responseTimeoutMs: number): Promise<boolean> {
    return (await this.askAll('deliver', responseTimeoutMs)).some((count) => count > 0);
  }

  /** `addInitScript` waits for every page of the context. */
  private async addScript(context: BrowserContext, source: string): Promise<void> {
    const frames = context.pages().map((page) => page.mainFrame());
    await awaitBrowser('answer', rejectIfBlocked(frames, context.addInitScript(source)));
  }
}

function combine(activities: PageActivity[]): PageActivity {
  const some = (name: keyof PageActivity) => activities.some((activity) => activity[name]);
  const values = (name: keyof PageActivity) => activities.map((activity) => Number(activity[name]));
  const animated = activities.filter(({ hasAnimations }) => hasAnimations);
  return {
    mayHaveChanged: some('mayHaveChanged'),
    onlyScrolled: activities.every(({ onlyScrolled }) => onlyScrolled),
    fadeProgress: animated.length === 1 ? animated[0]?.fadeProgress : undefined,
    ranCallbacks: some('ranCallbacks'),
    changedHtml: some('changedHtml'),
    hasAnimations: some('hasAnimations'),
    animationLeftMs: Math.max(0, ...values('animationLeftMs')),
    isAnimating: some('isAnimating'),
    isStreaming: some('isStreaming'),
    isSpreading: some('isSpreading'),
    isSpinning: some('isSpinning'),
    wantsFrame: some('wantsFrame'),
    untilShortTimerMs: Math.min(...values('untilShortTimerMs')),
    untilAnyTimerMs: Math.min(...values('untilAnyTimerMs')),
    requests: Math.max(0, ...values('requests')),
    oldestRequestMs: Math.max(0, ...values('oldestRequestMs')),
    replayDistance: Math.max(0, ...values('replayDistance')),
  };
}
