/** The types that the reader of every scenario format returns. */
import type { PlaywrightTestOptions } from '@playwright/test';
import type { ScreenwrightHelpers, ScreenwrightUseOptions } from '../../fixtures';
import type { Diagnostic, Place } from './diagnostic';
import type { Source } from './source';

/**
 * Playwright's options for the page. `device` is one of its device names, and the other options override the
 * device's.
 */
export type PageOptions = Partial<Omit<PlaywrightTestOptions, 'screenwright'>> & { device?: string };

export interface Scenario {
  /** Defaults to a title made from the file's name. */
  title?: string;
  /** As for `test.use({ screenwright })`, with absolute paths. */
  options?: ScreenwrightUseOptions;
  use?: PageOptions;
  /** Values that no take, video or message may show. */
  secrets?: string[];
  /** Calls `at` before each step, so that a failure is reported at that step's place in the file. */
  run(sw: ScreenwrightHelpers, at: (place: Place) => void): Promise<void>;
}

export interface ReadResult {
  diagnostics: Diagnostic[];
  /** Absent when the file cannot be run. */
  scenario?: Scenario;
  /** The other files that the scenario uses, for `preview --watch`. */
  files?: string[];
  /** Finds the errors that a run would meet on its way, with no browser and none of the user's code. */
  dryRun?(): Promise<Diagnostic[]>;
}

/** The reader of one file format. `read` never runs the user's code. */
export interface Format {
  read(source: Source): ReadResult;
}
