/** Makes takes of the traces of tests that have none. It is loaded only with `fromTraces`. */
import path from 'node:path';
import type { FullConfig, TestCase, TestResult } from '@playwright/test/reporter';
import { TempFolder } from '../src/compose/temp-folder';
import type { Config } from '../src/config/layers';
import { readProjectUse } from '../src/config/runner';
import { type TraceSettings, traceSettings } from '../src/config/tracing';
import { ERROR_ATTACHMENT, TAKE_ATTACHMENT, USE_ATTACHMENT } from '../src/take/names';
import { importTrace } from '../src/trace/import-trace';
import { Semaphore } from '../src/util/concurrency';
import { explainError } from '../src/util/errors';
import type { TraceOutcome } from './test-reader';
import { learnTypedText, usesPage } from './test-steps';

type IsDemo = (test: TestCase, record: TraceSettings['record']) => boolean;

const findAttachment = (result: TestResult | undefined, wanted: string) =>
  result?.attachments.findLast(({ name }) => name === wanted);

/** The mode is that of the project. A file's `test.use` may set another, which no reporter can see. */
function explainMissingTrace(mode: unknown): string {
  const fix = "Set trace: 'on' under use in the Playwright config, or run with --trace on.";
  if (typeof mode === 'string' && mode.endsWith('retry'))
    return `The test has no trace: trace: '${mode}' traces only a first retry. ${fix}`;
  if (mode === 'on-all-retries') return `The test has no trace: trace: '${mode}' traces only retries. ${fix}`;
  if (typeof mode === 'string' && mode.startsWith('retain-on'))
    return `The test has no trace: trace: '${mode}' drops the trace of a test that passes. ${fix}`;
  if (mode === 'on')
    return 'The test has no trace. Check that no test.use or --trace changes its trace setting.';
  return `The test has no trace, which fromTraces needs. ${fix}`;
}

export class TraceImporter {
  private readonly stopping = new AbortController();
  private readonly tempFolder = new TempFolder();
  /** Each import has a browser of its own, and tests may still be running. */
  private readonly slots = new Semaphore(1);
  private readonly outcomes = new Map<TestResult | TestCase, Promise<TraceOutcome>>();

  constructor(
    private readonly config: Config,
    private readonly runner: FullConfig,
    private readonly isMerge: boolean,
    private readonly isDemo: IsDemo,
  ) {}

  /** Imports the trace of the test's last attempt, once. Undefined if the recorder dealt with that attempt. */
  read(test: TestCase): Promise<TraceOutcome> | undefined {
    const result = test.results.at(-1);
    if (findAttachment(result, TAKE_ATTACHMENT) || findAttachment(result, ERROR_ATTACHMENT)) return undefined;
    const outcome = this.outcomes.get(result ?? test) ?? this.importAttempt(test, result);
    this.outcomes.set(result ?? test, outcome);
    return outcome;
  }

  stop(): void {
    this.stopping.abort();
  }

  /** Resolves once the browser and the takes are gone. */
  async close(): Promise<void> {
    this.stop();
    await Promise.allSettled(this.outcomes.values());
    this.tempFolder.close();
  }

  /** A blob report leaves `use` out, so a merge reads it from its own config. */
  private async findUse(test: TestCase): ReturnType<typeof readProjectUse> {
    const { name = '', use = {} } = test.parent.project() ?? {};
    return this.isMerge ? await readProjectUse(this.runner.configFile, name) : use;
  }

  private async importAttempt(test: TestCase, result: TestResult | undefined): Promise<TraceOutcome> {
    const { signal } = this.stopping;
    const hasPassed = result?.status === 'passed';
    const trace = findAttachment(result, 'trace')?.path;
    let error: string;
    try {
      const use = await this.findUse(test);
      const testUse = findAttachment(result, USE_ATTACHMENT)?.body?.toString();
      const settings = traceSettings(this.config, use, testUse && JSON.parse(testUse));
      if (!this.isDemo(test, settings.record)) return { isDemo: false, redactors: [] };

      if (!trace)
        throw new Error(explainMissingTrace(typeof use.trace === 'object' ? use.trace.mode : use.trace));
      // A failed test's trace is imported too, because only that finds the masked texts that its error may quote.
      return await this.slots.run(async () => {
        signal.throwIfAborted();
        const startMs = performance.now();
        const take = path.join(this.tempFolder.folder('trace'), 'trace.take');
        const { redact } = await importTrace(trace, take, { ...settings, title: test.title, signal });
        // A failed retry may not have got as far as typing the password that a title quotes.
        const redactors = hasPassed ? [redact] : [redact, learnTypedText(test)];
        return { isDemo: true, take, trace, importMs: performance.now() - startMs, redactors };
      });
    } catch (thrown) {
      // Playwright names a trace's folder after the test's title, in a form that no redactor would find a secret in.
      error = trace ? explainError(thrown).replaceAll(trace, path.basename(trace)) : explainError(thrown);
    }
    // `record: 'all'` asks only for the tests that open a page.
    if (result && hasPassed && !this.isDemo(test, 'demo') && !usesPage(result))
      return { isDemo: false, redactors: [] };
    const redactors = [learnTypedText(test)];
    return signal.aborted
      ? { isDemo: true, isInterrupted: true, redactors }
      : { isDemo: true, error, redactors };
  }
}
