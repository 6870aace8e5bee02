/** Reads private state of Playwright's contexts, pages and locators. */
import type { BrowserContext, BrowserContextOptions, Frame, Locator, Page } from '@playwright/test';
import type { Private } from './private-api';

export function openContexts(playwright: object): BrowserContext[] {
  return (playwright as Private)._allContexts();
}

/** `onContext` is awaited before the test gets a new context. */
export function watchContexts(
  playwright: object,
  onContext: (context: BrowserContext) => Promise<void>,
): () => void {
  const instrumentation = (playwright as Private)._instrumentation;
  const listener = { runAfterCreateBrowserContext: onContext };
  instrumentation.addListener(listener);
  return () => instrumentation.removeListener(listener);
}

export function contextOptions(context: BrowserContext): BrowserContextOptions {
  return (context as Private)._options ?? {};
}

export function hasLocatorHandlers(page: Page): boolean {
  return (page as Private)._locatorHandlers?.size > 0;
}

export function listenerCount(emitter: Page | BrowserContext, event: string): number {
  return (emitter as Private).listenerCount(event);
}

/** The locator's selector, which finds the same elements from another page. */
export function locatorSelector(locator: Locator): string {
  return (locator as Private)._selector;
}

/** For a message. A selector that a `getBy…` call made is in a private syntax, so it is shown as that call. */
export function quoteSelector(frame: Frame, selector: string): string {
  return selector.includes('internal:') ? String(frame.locator(selector)) : `"${selector}"`;
}
