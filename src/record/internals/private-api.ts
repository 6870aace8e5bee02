/**
 * This folder holds the uses of the private members of Playwright's objects, and `check.ts` lists those that are needed.
 * docs/architecture.md lists what other code knows of Playwright's undocumented names and formats.
 */
import path from 'node:path';
import { UNSUPPORTED_PLAYWRIGHT } from '../../take/names';
import { nodeRequire } from '../../util/node-require';

// biome-ignore lint/suspicious/noExplicitAny: Playwright publishes no types for its internals
export type Private = any;

export const playwrightDir = path.dirname(require.resolve('playwright'));
export const coreDir = path.dirname(nodeRequire.resolve('playwright-core', { paths: [playwrightDir] }));

/** The newest version that this package's tests have run with. */
const TESTED_VERSION = '1.66.1';

export class UnsupportedPlaywright extends Error {
  constructor(missing: string[], problem = UNSUPPORTED_PLAYWRIGHT) {
    const { version } = require(path.join(playwrightDir, 'package.json'));
    super(
      `${problem} ${version}, which lacks the private ${missing.join(', ')}. ` +
        `Update Screenwright, or run "npm install --save-dev --save-exact @playwright/test@${TESTED_VERSION}".`,
    );
  }
}

export function requirePrivate(what: string, value: Private): Private {
  if (value) return value;
  throw new UnsupportedPlaywright([what]);
}

/** Returns a function that puts the method back. */
export function replaceMethod(
  owner: Private,
  name: string,
  replace: (original: Private) => unknown,
): () => void {
  const original = requirePrivate(name, owner[name]);
  const isInherited = !Object.hasOwn(owner, name);
  owner[name] = replace(original.bind(owner));
  return () => {
    if (isInherited) delete owner[name];
    else owner[name] = original;
  };
}

/** The object behind a page or a handle in Playwright's server. A remote browser has none, nor has a closed page. */
export function findServerObject(client: object): Private {
  try {
    return (client as Private)._connection.toImpl?.(client);
  } catch {
    return undefined;
  }
}
