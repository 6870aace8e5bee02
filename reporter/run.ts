/** The reporter's part in one run of Playwright. */
import type { FullConfig, FullResult, Suite, TestCase } from '@playwright/test/reporter';
import { RunRenderer } from '../src/compose/run/run-renderer';
import type { TestRecord } from '../src/compose/run/test-record';
import type { Config } from '../src/config/layers';
import { OutputFolder } from '../src/report/folder';
import { appendJobSummary } from '../src/report/job-summary';
import type { ManifestEntry } from '../src/report/manifest';
import { addToHtmlReport } from '../src/report/playwright-html';
import { SUMMARY_FILE } from '../src/report/summary';
import { explainError } from '../src/util/errors';
import { attachVideos, blobFolder, isStdoutTaken, writtenHtmlReports } from './other-reporters';
import { exitOnSignal, onSignals } from './signals';
import { Terminal } from './terminal';
import { TestReader } from './test-reader';
import type { TraceImporter } from './trace-importer';

/** npm forwards Ctrl-C, so it arrives twice. A second one after this delay is the user's, and exits at once. */
const DUPLICATE_SIGINT_MS = 1000;
const NOTHING_RECORDED =
  "  No test was recorded. Import `test` from 'screenwright', and use the `sw` fixture or the tag @demo.";
const NOTHING_TRACED = "  No test was filmed. Give a test the tag @demo, or set record: 'all'.";
const MERGE_WITHOUT_CONFIG =
  "  Warning: a blob report does not hold a project's mask and hide. Give merge-reports --config to apply them to traces.";

const loadTraceImporter = () => require('./trace-importer') as typeof import('./trace-importer');

export class Run {
  private readonly renderer: RunRenderer;
  private readonly tests: TestReader;
  private readonly traces: TraceImporter | undefined;
  private readonly terminal: Terminal;
  private readonly blobDir: string | undefined;
  private readonly removeTerminationHandler: () => void;
  private finishing: Promise<unknown> | undefined;
  private terminating: Promise<void> | undefined;

  constructor(
    private readonly config: Config,
    private readonly runner: FullConfig,
    private readonly suite: Suite,
    private readonly isMerge: boolean,
    private readonly startMs: number,
  ) {
    this.blobDir = isMerge ? undefined : blobFolder(runner, config.dir);
    this.renderer = new RunRenderer(config, {
      isMerge,
      leavesJoining: Boolean(runner.shard && this.blobDir),
      testWorkers: runner.workers,
    });
    this.tests = new TestReader(config.options.record);
    if (config.options.fromTraces) {
      const { TraceImporter } = loadTraceImporter();
      this.traces = new TraceImporter(config, runner, isMerge, this.tests.isDemo.bind(this.tests));
    }
    this.terminal = new Terminal(
      config.options.outputDir,
      isStdoutTaken(runner) ? process.stderr : process.stdout,
      runner.metadata?.screenwrightCompose === true,
    );
    if (this.traces && isMerge && !runner.configFile) this.terminal.printLine(MERGE_WITHOUT_CONFIG);
    this.removeTerminationHandler = onSignals(['SIGTERM', 'SIGHUP', 'SIGBREAK'], (signal) => {
      this.terminating ??= this.terminate(signal);
    });
  }

  async begin(test: TestCase): Promise<void> {
    if (!this.isMerge) this.renderer.begin(await this.readTest(test));
  }

  /** The run's new status, if the videos change it. */
  async finish(status: FullResult['status']): Promise<FullResult['status'] | undefined> {
    let interruptedMs: number | undefined;
    if (status === 'interrupted' && !this.isMerge) this.stop();
    // While tests run, Ctrl-C is Playwright's to handle.
    const removeInterruptHandler = onSignals(['SIGINT'], () => {
      interruptedMs ??= Date.now();
      if (Date.now() - interruptedMs > DUPLICATE_SIGINT_MS) process.exit(130);
      this.stop();
    });
    const finishing = this.makeVideos();
    this.finishing = finishing;
    const hasNoFailures = await finishing;
    removeInterruptHandler();
    if (interruptedMs !== undefined || this.terminating) return 'interrupted';
    return hasNoFailures || !this.config.options.failOnError || status === 'interrupted'
      ? undefined
      : 'failed';
  }

  /** By now the blob reporter has emptied its folder and written its report, wherever it is listed. */
  async close(): Promise<void> {
    try {
      if (this.blobDir) this.renderer.saveForMerge(this.blobDir);
    } catch (error) {
      this.terminal.printLine(
        `  Warning: the merge will have to render these videos again: ${explainError(error)}`,
      );
    }
    await this.cleanUp();
    // Playwright exits as soon as this returns. Wait, so that a terminated run does not look like a normal exit.
    await this.terminating;
    this.removeTerminationHandler();
  }

  private async readTest(test: TestCase): Promise<TestRecord> {
    return this.tests.readTest(test, await this.traces?.read(test));
  }

  private stop(): void {
    this.traces?.stop();
    this.renderer.stop();
  }

  /** The renderer reads the imported takes, so they go last. */
  private async cleanUp(): Promise<void> {
    this.stop();
    await this.renderer.close();
    await this.traces?.close();
  }

  private async makeVideos(): Promise<boolean> {
    const { record, attach, outputDir } = this.config.options;
    try {
      const tests = await Promise.all(this.tests.listTests(this.suite).map((test) => this.readTest(test)));
      this.terminal.explainUnsupported(tests);
      const entries = await this.renderer.finish(tests, this.terminal);
      if (entries.length > 0) this.terminal.summarize(entries);
      else if (record !== 'off' && !this.runner.shard)
        this.terminal.printLine(this.traces ? NOTHING_TRACED : NOTHING_RECORDED);
      for (const warning of this.renderer.changes?.warnings ?? [])
        this.terminal.printLine(`  Warning: ${warning}`);
      if (entries.length > 0) this.publishSummary();
      if (attach) this.attach(entries);
      return entries.every((entry) => entry.status !== 'failed');
    } catch (error) {
      this.terminal.printLine(`  ✘ Could not write ${outputDir}: ${explainError(error)}`);
      return false;
    }
  }

  private publishSummary(): void {
    const { outputDir } = this.config.options;
    const foreign = new OutputFolder(outputDir).findForeign([SUMMARY_FILE]);
    if (foreign) {
      this.terminal.printLine(
        `  Warning: ${foreign} in ${outputDir} is not a file that Screenwright wrote, so it stays. Move it to get the summary.`,
      );
    }
    const file = process.env.GITHUB_STEP_SUMMARY;
    // A shard leaves the summary to its merge, and `compose` has no earlier run to compare with.
    const isPartial = (this.runner.shard && this.blobDir) || this.runner.metadata?.screenwrightCompose;
    if (!file || isPartial || !this.renderer.changes) return;
    try {
      appendJobSummary(file, this.renderer.changes);
    } catch (error) {
      this.terminal.printLine(
        `  Warning: the videos are not in the job summary ${file}: ${explainError(error)}`,
      );
    }
  }

  private attach(entries: ManifestEntry[]): void {
    const attachments = attachVideos(entries, this.suite, this.config.options.outputDir);
    if (attachments.size === 0) return;
    for (const { dir, baseUrl } of writtenHtmlReports(this.runner, this.config.dir, this.startMs)) {
      try {
        addToHtmlReport(dir, baseUrl, attachments);
      } catch (error) {
        this.terminal.printLine(
          `  Warning: the videos are not in the report ${dir} (${explainError(error)}). List screenwright/reporter before html.`,
        );
      }
    }
  }

  /** Cleans up, and then raises the signal again for its default effect. */
  private async terminate(signal: NodeJS.Signals): Promise<void> {
    this.stop();
    await this.finishing;
    await this.cleanUp();
    this.removeTerminationHandler();
    exitOnSignal(signal);
  }
}
