/** Monaco in a browser context of its own, which shares no cookie, route, clock or script with the app. */
import fs from 'node:fs';
import path from 'node:path';
import type { JSHandle, Page, Route } from '@playwright/test';
import { ask, awaitBrowser } from '../../record/agent-calls';
import type { RecorderState } from '../../record/state';
import { EDITOR_ORIGIN } from '../../take/schema';
import type { Size } from '../../util/geometry';
import { packageFile } from '../../util/package-file';
import { requireMonaco } from './packages';
import { WORKBENCH_SOURCE, type Workbench } from './page/workbench';

type Answer<Name extends keyof Workbench> = Promise<Awaited<ReturnType<Workbench[Name]>>>;

function serve(route: Route, monacoDir: string): Promise<void> {
  const { origin, pathname } = new URL(route.request().url());
  const [, folder = '', ...names] = pathname.split('/');
  const file = folder === 'vs' ? path.join(monacoDir, ...names) : packageFile('assets', folder, ...names);
  const isServed = origin === EDITOR_ORIGIN && fs.statSync(file, { throwIfNoEntry: false })?.isFile();
  return isServed ? route.fulfill({ path: file }) : route.abort();
}

export class Editor {
  private constructor(
    readonly page: Page,
    private readonly workbench: JSHandle<Workbench>,
  ) {}

  /** Opens the editor. The recorder closes it when the recording ends. */
  static async open(state: RecorderState, app: Page, viewport: Size, dir: string): Promise<Editor> {
    const monacoDir = requireMonaco(dir);
    const browser = app.context().browser();
    if (!browser)
      throw new Error('sw.code needs a browser that can open another context, and this one cannot.');
    // Other options, such as the capture scale, are inherited from the test's `use`.
    const context = await browser.newContext({
      viewport,
      isMobile: false,
      hasTouch: false,
      javaScriptEnabled: true,
      offline: false,
      locale: 'en-US',
      forcedColors: 'none',
      reducedMotion: 'no-preference',
      storageState: undefined,
      recordHar: undefined,
      recordVideo: undefined,
    });
    state.pageSet.addInternal(context);
    await context.route('**', (route) => state.withoutReporting(() => serve(route, monacoDir)));
    const page = await context.newPage();
    await page.goto(`${EDITOR_ORIGIN}/code/index.html`, { timeout: 0 });
    await ask(page.mainFrame(), 'setFlowing', false);
    const workbench = await awaitBrowser('editor', page.evaluateHandle<Workbench>(WORKBENCH_SOURCE));
    if (!workbench) throw new Error("sw.code: the editor's page closed or navigated while it was loading.");
    return new Editor(page, workbench);
  }

  ask<Name extends keyof Workbench>(name: Name, ...args: Parameters<Workbench[Name]>): Answer<Name> {
    const call = (workbench: Workbench, [key, values]: [Name, unknown[]]) =>
      (workbench[key] as (...values: unknown[]) => unknown)(...values);
    return this.workbench.evaluate(call as never, [name, args]) as Answer<Name>;
  }

  /** Advances the clock of the editor's page only. Returns whether an animation is still running. */
  async advance(durationMs: number): Promise<boolean> {
    await this.ask('paint');
    const step = { durationMs, maxDelayMs: Infinity, animations: 'all', scrollProgress: 1 } as const;
    return (await ask(this.page.mainFrame(), 'step', step))?.isAnimating ?? false;
  }
}
