/** The errors that set a command's exit status. Any other error is printed, and gives status 1. */
import os from 'node:os';

/** Invalid arguments or flags: exit status 2. */
export class UsageError extends Error {}

/** Exit status 1, from a command that has already printed the reason. */
export class ReportedFailure extends Error {}

export class Interrupted extends Error {
  readonly status: number;

  constructor(signal: NodeJS.Signals) {
    super('Interrupted.');
    this.status = 128 + os.constants.signals[signal];
  }
}

/** SIGBREAK is Ctrl-Break on Windows. */
const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'];

/** While `work` runs, these signals abort its signal instead of ending the process, so it can clean up. */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const stopping = new AbortController();
  const stop = (signal: NodeJS.Signals) => stopping.abort(new Interrupted(signal));
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    return await work(stopping.signal);
  } catch (error) {
    throw stopping.signal.reason ?? error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
