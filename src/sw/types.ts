import type { Locator, Page } from '@playwright/test';
import type { TransitionStyle } from '../take/schema';
import type { Easing } from '../util/easings';

/** A selector, which is looked for in `sw.page`, or a locator. */
export type Target = string | Locator;

/** A line for the narrator: its text, or an object that also says how it sounds. */
export type Narration =
  | string
  | {
      /** What the subtitles show, and by default what the voice says. */
      text: string;
      /** What the voice says instead. */
      spoken?: string;
      /** An audio file to play instead of the voice, relative to the Playwright config. */
      audio?: string;
    };

/** Options of a call that can have narration. */
export interface Narrated {
  /** Spoken over this call. */
  narration?: Narration;
}

/** Options that every `sw` action takes, besides Playwright's own. */
export interface ActionOptions extends Narrated {
  /** `false` keeps the camera wide, `true` forces a close-up, and a number from 1 to 8 sets the zoom level. */
  zoom?: boolean | number;
}

/** How a scene's title card looks, and how long it stays. */
export interface SlideOptions {
  /** In milliseconds. By default, long enough to read. */
  duration?: number;
  /** The card's colour. By default, the option `brand.color`. */
  brandColor?: string;
  /** The colour of the card's text. */
  textColor?: string;
  /** An installed font family. By default, the brand's font. */
  fontFamily?: string;
  /** In pixels of a 1080p video. */
  titleFontSize?: number;
  /** Spoken over the card. `true` reads its title and description. */
  narrate?: Narration | boolean;
}

/** Options of `sw.scene`. */
export interface SceneOptions {
  /** A sentence about the scene. A title card shows it under the title. */
  description?: string;
  /** Shows a title card. */
  slide?: boolean | SlideOptions;
}

/** Options of `sw.scroll`. */
export interface ScrollOptions extends ActionOptions {
  /** In milliseconds. By default, it grows with the distance. */
  duration?: number;
  /** How the scroll speeds up and slows down. By default, `'ease-in-out'`. */
  easing?: Easing;
}

/** Options of `sw.highlight`. */
export interface HighlightOptions extends Narrated {
  /** Text shown beside the element. */
  label?: string;
  /** `'spotlight'` (the default) dims the rest of the page. `'outline'` draws a line around the element. */
  style?: 'spotlight' | 'outline';
  /** In milliseconds. */
  duration?: number;
}

/** Options of `sw.still`. */
export interface StillOptions {
  /** The element to picture. By default, the viewport of `sw.page`. */
  target?: Target;
  /** CSS pixels of the page to include round the target. Default: `0`. */
  padding?: number;
}

/** Options of `sw.clip`. */
export interface ClipOptions extends Narrated {
  /** In milliseconds. By default a video plays to its end, and an image stays for three seconds. */
  duration?: number;
}

/** Playwright's own options for a method, with those of every action. */
type With<Options> = NonNullable<Options> & ActionOptions;

/** Every member of `sw` except `sw.code`. */
export interface Helpers {
  /**
   * The page that selectors, `navigate` and `press` use. It starts as the `page` fixture and changes to the page
   * of the last locator passed to `sw`. Assign it to choose another page.
   *
   * @example
   * const opened = page.waitForEvent('popup');
   * await sw.click('text=Preview');
   * sw.page = await opened;
   */
  page: Page;

  /**
   * Starts a chapter of the video. With `slide`, it also shows a title card. An empty title with `slide` shows a
   * blank card, and starts no chapter.
   *
   * @example
   * await sw.scene('Invoices', 'Create and send one');
   * await sw.scene('Reports', { slide: { narrate: true } });
   */
  scene(title: string, description?: string | SceneOptions): Promise<void>;
  /**
   * Opens a URL in `sw.page`, as `page.goto` does.
   *
   * @example
   * await sw.navigate('/invoices', { narration: 'Invoices start here.' });
   */
  navigate(url: string, options?: With<Parameters<Page['goto']>[1]>): Promise<void>;
  /**
   * Clicks an element, as `locator.click` does.
   *
   * @example
   * await sw.click(page.getByRole('button', { name: 'Send' }), { narration: 'Send it.', zoom: 2 });
   */
  click(target: Target, options?: With<Parameters<Locator['click']>[0]>): Promise<void>;
  /**
   * Double-clicks an element, as `locator.dblclick` does.
   *
   * @example
   * await sw.dblclick(page.getByText('Untitled'));
   */
  dblclick(target: Target, options?: With<Parameters<Locator['dblclick']>[0]>): Promise<void>;
  /**
   * Moves the cursor over an element, as `locator.hover` does.
   *
   * @example
   * await sw.hover('#total', { narration: 'The tooltip shows the tax.' });
   */
  hover(target: Target, options?: With<Parameters<Locator['hover']>[0]>): Promise<void>;
  /**
   * Checks a checkbox or radio button. `checked: false` unchecks a checkbox.
   *
   * @example
   * await sw.check(page.getByLabel('Send a copy'));
   * await sw.check('#reminders', { checked: false });
   */
  check(
    target: Target,
    options?: With<Parameters<Locator['check']>[0]> & { checked?: boolean },
  ): Promise<void>;
  /**
   * Chooses options of a `<select>`, as `locator.selectOption` does.
   *
   * @example
   * await sw.select(page.getByLabel('Currency'), 'EUR');
   */
  select(
    target: Target,
    values: Parameters<Locator['selectOption']>[0],
    options?: With<Parameters<Locator['selectOption']>[1]>,
  ): Promise<void>;
  /**
   * Drags one element onto another, as `locator.dragTo` does.
   *
   * @example
   * await sw.drag(page.getByText('Write the report'), '#done');
   */
  drag(source: Target, target: Target, options?: With<Parameters<Locator['dragTo']>[1]>): Promise<void>;
  /**
   * Presses a key or a shortcut in `sw.page`, on the focused element.
   *
   * @example
   * await sw.press('Control+K');
   */
  press(key: string, options?: With<Parameters<Page['keyboard']['press']>[1]>): Promise<void>;
  /**
   * Clears a field and types the value key by key, `delay` milliseconds apart. Date, time, colour and range fields
   * get their value at once.
   *
   * @example
   * await sw.fill(page.getByLabel('Customer'), 'Northwind');
   */
  fill(
    target: Target,
    value: string,
    options?: With<Parameters<Locator['fill']>[1]> & { delay?: number },
  ): Promise<void>;
  /**
   * Scrolls smoothly to an element, to the top or bottom of the page, or to a position in pixels.
   *
   * @example
   * await sw.scroll(page.getByRole('heading', { name: 'Totals' }));
   * await sw.scroll('top', { duration: 800 });
   */
  scroll(to: Target | 'top' | 'bottom' | number, options?: ScrollOptions): Promise<void>;

  /**
   * Speaks a line while the picture stays still. The test does not wait for the speech.
   *
   * @example
   * await sw.narrate('This is the dashboard.');
   * await sw.narrate({ text: 'Meet v2.', spoken: 'Meet version two.' });
   */
  narrate(narration: Narration): Promise<void>;
  /**
   * Speaks a line during the calls in `body`, and returns the result of `body`.
   *
   * @example
   * await sw.narrate('Say who it is for.', async () => {
   *   await page.getByLabel('Customer').fill('Northwind');
   * });
   */
  narrate<Result>(narration: Narration, body: () => Promise<Result>): Promise<Result>;
  /**
   * Shows a subtitle, without speech, during the calls that follow.
   *
   * @example
   * await sw.caption('Drafts are saved automatically');
   */
  caption(text: string): Promise<void>;
  /**
   * Waits this many milliseconds, and films the page meanwhile. The video keeps the whole wait, whereas it keeps
   * only the moving parts of a `page.waitForTimeout`.
   *
   * @example
   * await sw.wait(2000, { narration: 'The chart updates by itself.' });
   */
  wait(ms: number, options?: Narrated): Promise<void>;
  /**
   * Keeps the picture still for this many milliseconds of video. The test does not wait.
   *
   * @example
   * await sw.hold(1500);
   */
  hold(ms: number): Promise<void>;

  /**
   * Keeps the camera on an element, or wide with `'out'`, until `'auto'` restores the automatic camera. `level` is
   * from 1 to 8.
   *
   * @example
   * await sw.zoom('#total', { level: 2 });
   * await sw.narrate('Tax is included.');
   * await sw.zoom('auto');
   */
  zoom(to: Target | 'out' | 'auto', options?: Narrated & { level?: number }): Promise<void>;
  /**
   * Scrolls an element into view, and marks it in the video with a spotlight or an outline.
   *
   * @example
   * await sw.highlight('#total', { label: 'Tax included', style: 'outline' });
   */
  highlight(target: Target, options?: HighlightOptions): Promise<void>;
  /**
   * Saves a PNG of the viewport or of one element, as `<video>.stills/<name>.png`. Masks and hides apply. It adds
   * nothing to the video, and does nothing when the test is not recorded.
   *
   * @example
   * await sw.still('invoice', { target: page.getByRole('dialog'), padding: 16 });
   */
  still(name: string, options?: StillOptions): Promise<void>;
  /**
   * Covers matching elements with a grey box in every later picture, in every page and frame.
   *
   * @example
   * await sw.mask(page.getByLabel('API key'));
   */
  mask(target: Target): Promise<void>;
  /**
   * Leaves matching elements out of every later picture, in every page and frame.
   *
   * @example
   * await sw.hide('.cookie-banner');
   */
  hide(target: Target): Promise<void>;
  /**
   * Runs `body` without filming it, and returns its result. The video cuts to the page as it is afterwards.
   *
   * @example
   * await sw.offCamera(async () => {
   *   await page.goto('/login');
   *   await page.getByRole('button', { name: 'Sign in' }).click();
   * });
   */
  offCamera<Result>(body: () => Promise<Result>): Promise<Result>;
  /**
   * Films `body` in real time, and returns its result. Use it for video, WebGL and streams.
   *
   * @example
   * await sw.live(async () => {
   *   await sw.click('#play');
   *   await sw.wait(3000);
   * });
   */
  live<Result>(body: () => Promise<Result>): Promise<Result>;
  /**
   * Adds a transition to the next page, title card or clip. `type` is `'fade'` by default, and `duration` is in
   * milliseconds.
   *
   * @example
   * await sw.transition({ type: 'wipe', duration: 600 });
   * await sw.navigate('/reports');
   */
  transition(options?: { type?: TransitionStyle; duration?: number }): Promise<void>;
  /**
   * Shows a video or an image file. The path is relative to the Playwright config.
   *
   * @example
   * await sw.clip('media/plans.png', { duration: 4000, narration: 'There are three plans.' });
   */
  clip(path: string, options?: ClipOptions): Promise<void>;
}
