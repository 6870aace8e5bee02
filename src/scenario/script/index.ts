/** TypeScript and JavaScript scenarios: a default async function of `sw`. */

import type { Node } from '@babel/types';
import { importDefault } from '../../config/user-module';
import { type Diagnostic, errorAt, type Place, ScenarioError } from '../diagnostic';
import type { ReadResult, Scenario } from '../scenario';
import type { Source } from '../source';
import { findExport, literalString } from './exports';
import { checkImports, localImports } from './imports';
import { checkRules, locateNode } from './rules';
import { nodeName, parseScript } from './syntax';
import { locateOrigin, type Origin, trackErrors } from './trace';

const NO_FUNCTION = /Literal$|^(Object|Array|Class)(Expression|Declaration)$/;

function missingExport(place: Place): Diagnostic {
  const advice = 'Write: export default async function scenario(sw: ScreenwrightHelpers) { … }';
  return errorAt(place, 'MISSING_DEFAULT_EXPORT', 'A scenario must export default async function.', advice);
}

/** A computed or imported value may be an async function, so it passes here and is checked at run time. */
function mayBeAsyncFunction(node: Node): boolean {
  if (!('params' in node)) return !NO_FUNCTION.test(node.type);
  return 'async' in node && node.async === true && !node.generator;
}

function createRunner(source: Source, main: Place): Scenario['run'] {
  return async (sw, at) => {
    const origins = new Map<unknown, Origin>();
    try {
      // Playwright keeps no source map for a module that is first loaded within a test. jiti needs none.
      const scenario = await importDefault(source.file, source.text, { fsCache: false });
      if (typeof scenario !== 'function') throw new ScenarioError([missingExport(main)]);
      await scenario(trackErrors(sw, origins));
    } catch (error) {
      at(locateOrigin(source, origins.get(error) ?? { stack: (error as Error | undefined)?.stack }) ?? main);
      throw error;
    }
  };
}

/** Returns a scenario even if the script breaks a style rule, because it can still run. */
export function read(source: Source): ReadResult {
  const program = parseScript(source);
  const main = findExport(program, 'default');
  const place = main ? locateNode(source, main) : source.place();
  const sw = (main && 'params' in main && nodeName(main.params[0])) || 'sw';
  const diagnostics = checkRules(source, program, place, sw);
  if (!main || !mayBeAsyncFunction(main)) return { diagnostics: [missingExport(place), ...diagnostics] };

  const title = literalString(findExport(program, 'title'))?.trim() || undefined;
  return {
    diagnostics,
    scenario: { title, run: createRunner(source, place) },
    files: localImports(source, program),
    async dryRun() {
      const { checkCalls } = require('./calls') as typeof import('./calls');
      return [...checkImports(source, program), ...(await checkCalls(source, program, main, sw))];
    },
  };
}
