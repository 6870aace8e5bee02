/** Finds what a run would refuse in a YAML or JSON scenario that its schema accepts. */
import path from 'node:path';
import type { Locator } from '@playwright/test';
import { resolveOutputs } from '../../config/layers';
import { useSchema } from '../../config/options';
import { filesIn } from '../../config/shape';
import { shownPath } from '../../util/terminal';
import { type Diagnostic, errorAt, type Place } from '../diagnostic';
import { createDryHelpers, tryCall, UNKNOWN } from '../dry-run';
import { fileProblem } from '../source';
import type { Step } from './reader';
import { STEPS } from './schema';
import type { StepContext } from './step';

export async function checkOwnVideoOptions(options: object, place: Place): Promise<Diagnostic[]> {
  const missing = filesIn(useSchema, options).flatMap((file) => {
    const problem = fileProblem(file);
    const advice = 'A path is relative to the file that holds it.';
    return problem ? errorAt(place, 'MISSING_FILE', `${shownPath(file)} ${problem}.`, advice) : [];
  });
  const own = [{ source: 'the scenario', values: { ...options } }];
  return [...missing, ...(await tryCall(place, () => resolveOutputs({ base: [], overrides: [] }, own)))];
}

/** `steps` holds the nested steps too, in the order in which they run. */
export async function dryRunSteps(steps: Step[], file: string): Promise<Diagnostic[]> {
  const context: StepContext = {
    sw: createDryHelpers(path.dirname(file)),
    find: async () => UNKNOWN as Locator,
    resolveText: () => '',
    inner: () => Promise.resolve(),
  };
  const diagnostics: Diagnostic[] = [];
  for (const { name, values, place } of steps) {
    const { caption: _, ...others } = values;
    const run = () => STEPS.get(name)?.run((name === 'caption' ? values : others) as never, context);
    diagnostics.push(...(await tryCall(place, run)));
  }
  return diagnostics;
}
