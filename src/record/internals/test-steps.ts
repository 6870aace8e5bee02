/** The test runner's steps and stack traces. */
import path from 'node:path';
import type { TestInfo } from '@playwright/test';
import type { EventOf } from '../../take/schema';
import { nodeRequire } from '../../util/node-require';
import { packageFile } from '../../util/package-file';
import type { Patches } from './patches';
import { coreDir, type Private, playwrightDir, replaceMethod } from './private-api';

export { coreDir, playwrightDir };

/** Follows the steps of a test. */
export class StepWatcher {
  private readonly depths = new WeakMap<object, number>();
  private assertions: Private[] = [];

  constructor(
    private readonly testInfo: TestInfo,
    private readonly onTestStep: (event: EventOf<'step' | 'step-end'>) => void,
  ) {}

  /** Whether `expect.poll` or `toPass` is running. */
  isPolling(): boolean {
    this.assertions = this.assertions.filter((step) => !step.endWallTime);
    return this.assertions.some((step) => step.steps.length > 0);
  }

  /**
   * Patches the map, which gets a step after its stack trace is taken. A wrapper further out would appear in that
   * trace. Returns a function that undoes the patch.
   */
  watch(patches: Patches): () => void {
    return replaceMethod((this.testInfo as Private)._stepMap, 'set', (set) => (id: string, step: Private) => {
      patches.guard(() => this.add(step, patches));
      return set(id, step);
    });
  }

  private add(step: Private, patches: Patches): void {
    const parentDepth = this.depths.get((this.testInfo as Private)._parentStep()) ?? -1;
    const depth = parentDepth + (step.category === 'test.step' ? 1 : 0);
    this.depths.set(step, depth);
    if (step.category === 'expect') this.assertions.push(step);
    if (step.category !== 'test.step') return;
    this.onTestStep({ type: 'step', title: step.title, depth });
    const restore = replaceMethod(step, 'complete', (complete) => (...args: unknown[]) => {
      restore();
      patches.guard(() => this.onTestStep({ type: 'step-end', depth }));
      return complete(...args);
    });
  }
}

export function coreUtility(name: string): Private {
  const loaded = (file: string) => nodeRequire.cache[path.join(coreDir, 'lib', file)]?.exports;
  const bundle = loaded('coreBundle.js');
  return bundle?.utils?.[name] ?? bundle?.iso?.[name] ?? loaded('utils.js')?.[name];
}

/** Errors and steps of `sw` then point at the spec's line, as Playwright's own do. */
export function hideOwnStackFrames(): void {
  try {
    coreUtility('setBoxedStackPrefixes')([playwrightDir, packageFile('dist')]);
  } catch {
    // This runs on import, where an error would stop every test. `checkRunner` reports a missing function.
  }
}
