/** Reads Playwright's suite as test records. */
import fs from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Suite, TestCase, TestResult } from '@playwright/test/reporter';
import { ERROR_ATTACHMENT, TAKE_ATTACHMENT, type TestRecord } from '../src/compose/run/test-record';
import type { Options } from '../src/config/options';
import { findSkipNote, readRedactedTexts } from '../src/take/redacted-texts';
import type { Redactor } from '../src/util/redaction';

/** What `fromTraces` made of a test that the recorder left alone. */
export interface TraceOutcome {
  /** Whether `record` picks the test. */
  isDemo: boolean;
  take?: string;
  trace?: string;
  /** How long it took to make the take. */
  importMs?: number;
  /** Why there is no take. */
  error?: string;
  isInterrupted?: boolean;
  /** They know the test's secrets, which no worker has removed from its titles and errors. */
  redactors: Pick<Redactor, 'redactError' | 'redactAuthorText'>[];
}

const REASON_CHARS = 300;
/** The first function after a test's title, and the fixtures that it asks for. */
const FIXTURES = /\(\s*(?:\{([^}]*)\}[^)]*)?\)\s*(?:=>|\{)/;

function suiteChain(suite: Suite | undefined): Suite[] {
  return suite ? [...suiteChain(suite.parent), suite] : [];
}

function readOutcome(test: TestCase, traced?: TraceOutcome): Pick<TestRecord, 'outcome' | 'reason'> {
  const result = test.results.at(-1);
  const redacted = readRedactedTexts(result);
  const detail = (text = '') => {
    const safe = traced?.redactors.reduce((left, redactor) => redactor.redactError(left), text) ?? text;
    const [line] = stripVTControlCharacters(safe).trim().split('\n');
    return line ? `: ${line.slice(0, REASON_CHARS)}` : '.';
  };
  if (result?.status === 'passed') {
    if (traced?.isInterrupted) return { outcome: 'unfinished', reason: 'The run was interrupted.' };
    if (test.expectedStatus === 'passed') return { outcome: 'passed' };
    return { outcome: 'failed', reason: 'The test passed, but is expected to fail.' };
  }
  if (result?.status === 'failed' || result?.status === 'timedOut') {
    const what = result.status === 'failed' ? 'failed' : 'timed out';
    return {
      outcome: 'failed',
      reason: `The test ${what}${detail(redacted.errors?.[0] ?? result.errors[0]?.message ?? result.errors[0]?.value)}`,
    };
  }
  if (test.expectedStatus === 'skipped') {
    return {
      outcome: 'skipped',
      reason: `The test was skipped${detail(redacted.skipNote ?? findSkipNote(test))}`,
    };
  }
  return {
    outcome: 'unfinished',
    reason: `The test ${result?.status === 'interrupted' ? 'was interrupted' : 'did not run'}.`,
  };
}

/**
 * Playwright's duration is what counts against the timeout, so it leaves out the recorder's time. The steps have real
 * times, in a blob report too, and the last of them includes the fixture that writes the take.
 */
function realDurationMs({ startTime, duration, steps }: TestResult): number {
  return steps.reduce(
    (longest, step) => Math.max(longest, step.startTime.getTime() + step.duration - startTime.getTime()),
    duration,
  );
}

/** A merge may list a file's tests out of order. Sorts them by line, unless a loop or a helper declared them. */
function inDeclarationOrder(tests: TestCase[]): TestCase[] {
  const places = new Set(tests.map(({ location }) => location.line));
  const isPlain =
    places.size === tests.length && new Set(tests.map(({ location }) => location.file)).size === 1;
  return isPlain ? tests.toSorted((a, b) => a.location.line - b.location.line) : tests;
}

export class TestReader {
  private readonly texts = new Map<string, string | undefined>();
  private readonly lines = new Map<string, string[]>();

  constructor(private readonly record: Options['record']) {}

  readTest(test: TestCase, traced?: TraceOutcome): TestRecord {
    const suites = suiteChain(test.parent);
    const spec = suites.find(({ type }) => type === 'file');
    const result = test.results.at(-1);
    const findTake = (attachments = result?.attachments) =>
      attachments?.findLast(({ name }) => name === TAKE_ATTACHMENT)?.path;
    const verdict = readOutcome(test, traced);
    const take = findTake() ?? traced?.take;
    const recordingError =
      result?.attachments.find(({ name }) => name === ERROR_ATTACHMENT)?.body?.toString() ?? traced?.error;
    const wasRecorded = test.results.some(({ attachments }) => findTake(attachments));
    const describes = suites.filter(({ type, title }) => type === 'describe' && title);
    // A retry may fail before it has typed the password that a title quotes.
    const redactTitle = (title: string, depth: number) =>
      (traced?.redactors ?? []).reduce(
        (left, redactor) => redactor.redactAuthorText(left),
        test.results.map((attempt) => readRedactedTexts(attempt).titles?.[depth]).findLast(Boolean) ?? title,
      );
    return {
      id: test.id,
      title: redactTitle(test.title, 0),
      spec: (spec?.title ?? path.basename(test.location.file)).replaceAll('\\', '/'),
      describes: describes.map(({ title }, index) => redactTitle(title, describes.length - index)),
      project: test.parent.project()?.name ?? '',
      repeat: test.repeatEachIndex,
      specText: this.readSource(spec?.location?.file ?? test.location.file),
      ...verdict,
      take,
      attachment: traced?.trace,
      recordingError,
      lacksTake:
        !take &&
        (recordingError !== undefined ||
          (verdict.outcome !== 'passed' &&
            (wasRecorded || (traced?.isDemo ?? this.isDemo(test, this.record))))),
      recordMs: (result ? realDurationMs(result) : 0) + (traced?.importMs ?? 0),
    };
  }

  /** In the same order whether they ran on one machine or many. */
  listTests(root: Suite): TestCase[] {
    const files = new Map<string, TestCase[]>();
    for (const test of root.allTests()) {
      const [, project, spec] = test.titlePath();
      const key = JSON.stringify([spec, project, test.repeatEachIndex]);
      files.set(key, files.get(key) ?? []);
      files.get(key)?.push(test);
    }
    const keys = [...files.keys()].sort();
    return keys.flatMap((key) => inDeclarationOrder(files.get(key) ?? []));
  }

  /** Whether the test would be recorded. For one that never ran, only its source shows whether it uses `sw`. */
  isDemo({ tags, location }: TestCase, record: Options['record']): boolean {
    if (record === 'off') return false;
    if (record === 'all' || tags.includes('@demo')) return true;
    const lines = this.lines.get(location.file) ?? this.readSource(location.file)?.split('\n') ?? [];
    this.lines.set(location.file, lines);
    const head = lines.slice(location.line - 1, location.line + 20).join('\n');
    return /\bsw\b/.test(FIXTURES.exec(head)?.[1] ?? '');
  }

  private readSource(file: string): string | undefined {
    if (!this.texts.has(file)) {
      const isFile = fs.statSync(file, { throwIfNoEntry: false })?.isFile();
      this.texts.set(file, isFile ? fs.readFileSync(file, 'utf8') : undefined);
    }
    return this.texts.get(file);
  }
}
