/** What the methods of `sw` share. */
import type { Locator, Page } from '@playwright/test';
import { callHints } from '../record/call-hints';
import type { RecorderControls } from '../record/sw-controls';
import { Arguments } from './arguments';
import type { ActionOptions, Narration, Target } from './types';

export class SwContext {
  private readonly pages: Page[];

  /** `recorder` is undefined when the test is not recorded. */
  constructor(
    private readonly firstPage: Page,
    readonly dir: string,
    readonly recorder: RecorderControls | undefined,
  ) {
    this.pages = [firstPage];
  }

  /** The most recently used page that is still open. */
  get page(): Page {
    return this.pages.findLast((page) => !page.isClosed()) ?? this.firstPage;
  }

  set page(page: Page) {
    if (this.pages.at(-1) !== page) this.pages.push(page);
  }

  check(method: string): Arguments {
    return new Arguments(method, this.dir);
  }

  locate(method: string, target: Target): Locator {
    if (typeof target === 'string') return this.page.locator(target);
    if (typeof target?.page !== 'function')
      this.check(method).fail('the target', 'a selector or a locator', target);
    this.page = target.page();
    return target;
  }

  /** Checks a narration and adds its cue. With `over`, it is spoken during the calls up to `narration-end`. */
  say(method: string, narration: Narration, over?: true): void {
    const check = this.check(method);
    const line =
      typeof narration === 'string'
        ? { text: narration }
        : check.options('narration', narration, ['text', 'spoken', 'audio']);
    const text = check.text('the narration', line.text);
    const spoken = check.optional.text('narration.spoken', line.spoken);
    const file = check.optional.file('narration.audio', line.audio);
    this.recorder?.cue({
      type: 'narration',
      text,
      spoken,
      audio: file && this.recorder.storeFile(file),
      over,
    });
  }

  async narrated<Result>(
    method: string,
    narration: Narration | undefined,
    body: () => Promise<Result>,
  ): Promise<Result> {
    if (narration === undefined) return await body();
    this.say(method, narration, true);
    try {
      return await body();
    } finally {
      this.recorder?.cue({ type: 'narration-end' });
    }
  }

  /** Runs an action: applies `narration` and `zoom`, and passes the remaining options to `body` for Playwright. */
  async act<Options extends ActionOptions>(
    method: string,
    options: Options | undefined,
    body: (rest: Omit<Options, keyof ActionOptions>) => Promise<unknown>,
  ): Promise<void> {
    const { narration, zoom, ...rest } = options ?? ({} as Options);
    this.check(method).actionOptions(rest);
    if (typeof zoom !== 'boolean') this.check(method).optional.number('zoom', zoom, 1, 8);
    await this.narrated(method, narration, () =>
      this.recorder ? callHints.run({ zoom }, body, rest) : body(rest),
    );
  }
}
