import type { VideoSubject } from '../../report/names';

export { ERROR_ATTACHMENT, TAKE_ATTACHMENT, UNSUPPORTED_PLAYWRIGHT } from '../../take/names';

/** The result of one test in a run, without any Playwright types. */
export interface TestRecord extends VideoSubject {
  /** The text of its spec, where this machine has it. */
  specText?: string;
  outcome: 'passed' | 'failed' | 'skipped' | 'unfinished';
  /** For a test that did not pass: a sentence that says what happened. */
  reason?: string;
  /** The file of its take. */
  take?: string;
  /** The attachment that the take was made of, where the take is not one itself. */
  attachment?: string;
  /** Why no take could be made. */
  recordingError?: string;
  /** The test should have been recorded, but has no take. */
  lacksTake: boolean;
  /** The real time of its last attempt, and of the import of its trace. */
  recordMs: number;
}
