/** The job that `compose` gives to the Playwright runner, and the runner's result. Both are passed as JSON files. */
import fs from 'node:fs';
import type { VideoOptions } from '../../config/options';
import type { PageOptions } from '../../scenario/scenario';
import type { Project } from '../project';

/** A scenario file; or one of our modules, whose `scenarioOf(data)` returns a `Scenario`. */
export type ScenarioSource = { file: string } | { module: string; data: unknown };

export interface Job {
  project: Project;
  /** The Playwright project whose settings to use. */
  projectName?: string;
  recordings: { origin: ScenarioSource; use: PageOptions }[];
  /** The format given by the extension of `--out`. */
  format?: VideoOptions['format'];
  /** The temporary folder. */
  dir: string;
}

export interface JobResult {
  /** The folder that the config file gives for the videos. */
  outputDir?: string;
  /** Errors outside any scenario: in the config, a web server or a setup project. */
  errors: string[];
  /** In the same order as `Job.recordings`. */
  recordings: { testId: string; error?: string; screenshot?: string }[];
}

export const JOB_VARIABLE = 'SCREENWRIGHT_JOB';
export const PROJECT_NAME = 'screenwright compose';
export const RESULT_FILE = 'outcome.json';
export const REPORT_FOLDER = 'report';

export function readJob(): Job {
  return JSON.parse(fs.readFileSync(process.env[JOB_VARIABLE] as string, 'utf8'));
}
