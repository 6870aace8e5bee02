/** Writes each scenario's result to a file for `compose`. The main reporter makes the videos. */
import fs from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Reporter, Suite, TestCase, TestError } from '@playwright/test/reporter';
import { NO_BROWSER } from '../../config/browser';
import { readRedactedTexts } from '../../take/redacted-texts';
import { type JobResult, PROJECT_NAME, RESULT_FILE, readJob } from './job';

function formatError({ message, value, snippet }: TestError): string {
  const text = stripVTControlCharacters([message ?? value, snippet ?? []].flat().join('\n'));
  if (text.includes("Executable doesn't exist")) return NO_BROWSER;
  return text.replace(/^Error: /, '');
}

function formatTestErrors(test: TestCase): string | undefined {
  const result = test.results.at(-1);
  const redacted = readRedactedTexts(result).errors ?? [];
  // The snippet of an error that held a secret may hold it too.
  const errors = result?.errors.map((error, index) =>
    redacted[index] ? { message: redacted[index] } : error,
  );
  return errors?.map(formatError).join('\n\n') || undefined;
}

export default class ComposeReporter implements Reporter {
  private readonly errors: string[] = [];
  private tests: TestCase[] = [];

  constructor(private readonly options: Pick<JobResult, 'outputDir'>) {}

  printsToStdio(): boolean {
    return true;
  }

  onBegin(_: unknown, suite: Suite): void {
    this.tests = suite.allTests();
  }

  onTestBegin(test: TestCase): void {
    const isScenario = test.parent.project()?.name === PROJECT_NAME;
    process.stderr.write(
      `  ${test.title.replace(/\p{Cc}/gu, ' ')}: ${isScenario ? 'recording' : 'setting up'}\n`,
    );
  }

  onStdOut(chunk: string | Buffer): void {
    process.stderr.write(chunk);
  }

  onStdErr(chunk: string | Buffer): void {
    process.stderr.write(chunk);
  }

  onError(error: TestError): void {
    this.errors.push(formatError(error));
  }

  async onExit(): Promise<void> {
    const isScenario = (test: TestCase) => test.parent.project()?.name === PROJECT_NAME;
    const failedSetups = this.tests.filter((test) => !isScenario(test) && test.outcome() === 'unexpected');
    const outcome: JobResult = {
      outputDir: this.options.outputDir,
      errors: [
        ...this.errors,
        ...failedSetups.map((test) => `The set-up "${test.title}" failed: ${formatTestErrors(test)}`),
      ],
      recordings: this.tests.filter(isScenario).map((test) => ({
        testId: test.id,
        error: formatTestErrors(test),
        screenshot: test.results.at(-1)?.attachments.find(({ name }) => name === 'screenshot')?.path,
      })),
    };
    fs.writeFileSync(path.join(readJob().dir, RESULT_FILE), JSON.stringify(outcome));
  }
}
