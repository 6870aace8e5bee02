import os from 'node:os';

/** Calls `handler` on any of these signals, until the function that it returns is called. */
export function onSignals(signals: NodeJS.Signals[], handler: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of signals) process.on(signal, handler);
  return () => {
    for (const signal of signals) process.off(signal, handler);
  };
}

/** Ends this process as the signal would have, unless another listener has taken that on. */
export function exitOnSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 0) return;
  // Windows reports a closed console as SIGHUP and Ctrl-Break as SIGBREAK, but a process cannot raise either.
  if (process.platform === 'win32') process.exit(128 + os.constants.signals[signal]);
  else process.kill(process.pid, signal);
}
