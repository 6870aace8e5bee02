/** Playwright stops routing once `close` is called, which is before the recorder films the end of the test. */
import type { BrowserContext } from '@playwright/test';
import type { Private } from './private-api';

/** The reason with which Playwright's own fixture closes a context. */
export const TEST_ENDED = 'Test ended.';
/** What says that a context is open, in one version of Playwright or another. */
const OPEN = { _closingStatus: 'none', _closing: false };

/**
 * Lets a closing context route its requests during `work`. Otherwise none would be answered, and the video would end
 * on a spinner. The test is over, so an error in a handler that runs only now does not fail it.
 */
export async function withRoutes(context: BrowserContext, work: () => Promise<void>): Promise<void> {
  const own = context as Private;
  const handlers: Private[] = [own, ...context.pages()].flatMap((owner) => owner._routes ?? []);
  if (handlers.length === 0) return work();
  for (const handler of handlers) {
    const handle = handler.handle.bind(handler);
    handler.handle = (route: unknown) => handle(route).catch(() => true);
  }
  const flags = Object.entries(OPEN).flatMap(([name, open]) =>
    name in own ? { name, open, closing: own[name] } : [],
  );
  for (const { name, open } of flags) own[name] = open;
  try {
    await work();
  } finally {
    for (const { name, open, closing } of flags) if (own[name] === open) own[name] = closing;
  }
}
