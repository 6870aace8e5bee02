/** Runs the real `sw` with no browser, so that `validate` refuses the same arguments as a run does. */
import { inspect } from 'node:util';
import type { Page, TestInfo } from '@playwright/test';
import { createHelpers, type ScreenwrightHelpers } from '../../fixtures/helpers';
import { OptionsError } from '../config/error';
import { findTheme, themeAdvice, themeNames } from '../sw/code/themes';
import { didYouMean } from '../util/text/nearest';
import { type Diagnostic, errorAt, type Place } from './diagnostic';

const UNKNOWN_TEXT = '[not known before the run]';

/** Stands for the page, an element or a computed value. Each of its members and results is itself. */
export const UNKNOWN: unknown = new Proxy(
  Object.assign(() => undefined, { [inspect.custom]: () => UNKNOWN_TEXT }),
  {
    get(_, name) {
      if (name === 'then') return undefined;
      if (name === inspect.custom || name === Symbol.toPrimitive) return () => UNKNOWN_TEXT;
      return UNKNOWN;
    },
    apply: () => UNKNOWN,
  },
);

/** An `sw` that checks its arguments and does nothing else. Paths and packages are looked for from `dir`. */
export function createDryHelpers(dir: string): ScreenwrightHelpers {
  const sw = createHelpers(UNKNOWN as Page, { config: { rootDir: dir } } as TestInfo, undefined);
  const { code } = sw;
  sw.code = async (steps, options) => {
    await code(steps, options);
    const theme = options?.theme;
    if (!theme || findTheme(theme, dir)) return;
    const advice = didYouMean(theme, themeNames(dir)) ?? themeAdvice(dir);
    throw new Error(`sw.code: there is no theme "${theme}". ${advice}`);
  };
  return sw;
}

/** The error that `call` gives for its arguments, unless it is about one that is not known yet. */
export async function tryCall(place: Place, call: () => unknown): Promise<Diagnostic[]> {
  try {
    await call();
    return [];
  } catch (error) {
    const { message } = error as Error;
    const isAboutArguments = error instanceof OptionsError || message.startsWith('sw.');
    if (!isAboutArguments || message.includes(UNKNOWN_TEXT)) return [];
    const text = message.replace(/^Screenwright: (wrong options in )?/, '').replace(/\n\s*/g, ' ');
    return [errorAt(place, text.includes('is not an option') ? 'UNKNOWN_KEY' : 'INVALID_VALUE', text)];
  }
}
