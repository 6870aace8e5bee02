/** Samples the resident memory of a command and of all that it starts. */
import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const SAMPLE_MS = 100;
const TEST_WORKER = /playwright[\\/]lib[\\/].*process\w*\.js/i;

async function listProcesses() {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-ww', '-o', 'pid=,ppid=,rss=,args=']);
  return Array.from(stdout.matchAll(/^ *(\d+) +(\d+) +(\d+) (.*)$/gm), ([, pid, parent, kib, command]) => ({
    pid: Number(pid),
    parent: Number(parent),
    bytes: kib * 1024,
    command,
  }));
}

/** `runner` is the command with all that it starts but test workers. `browser` is all that those start. */
function addUp(processes, rootPid) {
  const bytes = { runner: 0, workers: 0, browser: 0 };
  const add = (self, group) => {
    bytes[group] += self.bytes;
    for (const child of processes.filter(({ parent }) => parent === self.pid)) {
      // Until a fork starts its own program, it shows its parent's pages as its own.
      if (child.command === self.command) continue;
      if (group !== 'runner') add(child, 'browser');
      else add(child, TEST_WORKER.test(child.command) ? 'workers' : 'runner');
    }
  };
  const root = processes.find(({ pid }) => pid === rootPid);
  if (root) add(root, 'runner');
  const { runner, workers, browser } = bytes;
  return {
    runner,
    workers,
    runnerAndWorkers: runner + workers,
    workersAndBrowser: workers + browser,
    all: runner + workers + browser,
  };
}

/** Resolves when the child has ended, with the peak of each sum in bytes. */
export async function peakMemory(child) {
  const peaks = {};
  while (child.exitCode === null && child.signalCode === null) {
    const [processes] = await Promise.all([listProcesses(), sleep(SAMPLE_MS)]);
    for (const [name, bytes] of Object.entries(addUp(processes, child.pid)))
      peaks[name] = Math.max(peaks[name] ?? 0, bytes);
  }
  return peaks;
}
