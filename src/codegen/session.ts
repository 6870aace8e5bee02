/** Records the user's actions in every tab and frame of a browser context into an `ActionLog`. */
import type { CDPSession, Frame, Page } from '@playwright/test';
import { selectorEngineSource } from '../record/internals/selectors';
import { within } from '../util/concurrency';
import { ActionLog } from './action-log';
import { findFramePath, findUploadPath, inFramePath, watchAddressBar } from './browser-side';
import { KEYS, listenerSource } from './page/listener';
import { withPortableShortcut } from './shortcuts';
import { Tabs } from './tabs';
import type { PageMessage, UserAction } from './user-action';

/** Limits the wait in `finish`, because a page with an open dialog never responds. */
const FINISH_TIMEOUT_MS = 2000;

export interface SessionCallbacks {
  onChange(): void;
  onError(error: Error): void;
  /** Converts a file's path to the form that the scenario uses. */
  relativePath(file: string): string;
}

export class CodegenSession {
  readonly log = new ActionLog();
  private readonly tabs: Tabs;
  private readonly devtools = new Map<Page, CDPSession>();
  private readonly framePaths = new WeakMap<Frame, Promise<string[][]>>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly first: Page,
    private readonly callbacks: SessionCallbacks,
  ) {
    this.tabs = new Tabs(first, this.log);
  }

  async start(): Promise<void> {
    const context = this.first.context();
    await context.exposeBinding(KEYS.report, ({ page, frame }, report: PageMessage) =>
      this.onMessage(page, frame, report),
    );
    await context.addInitScript(listenerSource(await selectorEngineSource(this.first)));
    // With no listener, Playwright would dismiss each dialog before the user sees it.
    context.on('dialog', () => undefined);
    context.on('page', (page) => this.onNewPage(page));
  }

  /** Logs the first `goto`. Call it once the first navigation has committed. */
  async begin(url: string): Promise<void> {
    this.enqueue(() => this.log.entries.unshift({ kind: 'goto', url }));
    await this.watchNavigation(this.first);
  }

  /** Waits for the messages that pages have sent but that are not logged yet. */
  async finish(): Promise<void> {
    const pages = this.first.context().pages();
    await within(FINISH_TIMEOUT_MS, Promise.allSettled(pages.map((page) => page.evaluate('0'))));
    await within(FINISH_TIMEOUT_MS, this.queue);
  }

  /** Runs jobs one at a time, so that actions are logged in order even when some need slow lookups. */
  private enqueue(job: () => unknown): void {
    const { onChange, onError } = this.callbacks;
    this.queue = this.queue.then(job).then(onChange).catch(onError);
  }

  private async watchNavigation(page: Page): Promise<void> {
    const session = await page.context().newCDPSession(page);
    this.devtools.set(page, session);
    await watchAddressBar(session, (url) => this.onMessage(page, page.mainFrame(), { kind: 'goto', url }));
  }

  private onNewPage(page: Page): void {
    // This fails if the window has already closed, which is harmless.
    this.watchNavigation(page).catch(() => undefined);
    const url = page.url();
    this.enqueue(async () => {
      const last = this.log.entries.at(-1);
      const opensInBackground = last?.kind === 'click' && Boolean(last.modifiers || last.button === 'middle');
      const isWeb = /^(https?|file):/.test(url);
      if ((opensInBackground && isWeb) || (await page.opener())) this.tabs.addPopup(page, !opensInBackground);
      else if (isWeb) this.tabs.switchTo(page, url);
    });
  }

  private onMessage(page: Page, frame: Frame, report: PageMessage): void {
    const url = page.url();
    if (!this.framePaths.has(frame)) this.framePaths.set(frame, findFramePath(frame));
    this.enqueue(async () => {
      if (report.kind === 'closing') return this.tabs.closedByApp(page);
      if (report.kind !== 'goto' && /^(chrome|devtools|edge)/.test(url)) return;
      this.tabs.switchTo(page, report.kind === 'goto' ? undefined : url);
      this.log.add(await this.resolveFramesAndFiles(page, frame, withPortableShortcut(report)));
    });
  }

  private async resolveFramesAndFiles(page: Page, frame: Frame, action: UserAction): Promise<UserAction> {
    const path = (await this.framePaths.get(frame)) ?? [];
    if ('on' in action) action.on = inFramePath(action.on, path);
    if ('to' in action) action.to = inFramePath(action.to, path);
    const session = this.devtools.get(page);
    if (action.kind !== 'upload' || !session) return action;
    const files = await Promise.all(action.files.map((name) => findUploadPath(session, name)));
    return { ...action, files: files.map(this.callbacks.relativePath) };
  }
}
