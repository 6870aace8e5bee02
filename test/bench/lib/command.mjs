/** Runs a command and times it, from its start to its exit. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { inProject } from '../../../scripts/lib/project.mjs';
import { peakMemory } from './memory.mjs';

/** For how long the average core has worked. No overlap of stages can make a run shorter than its share of this. */
const busyMs = () => os.cpus().reduce((sum, { times }) => sum + times.user + times.sys, 0) / os.cpus().length;

export async function timed(command, args, { env, cwd = inProject(), watchMemory } = {}) {
  const startBusyMs = busyMs();
  const startMs = performance.now();
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let stdout = '';
  let stderr = '';
  child.stdout.on('data', (chunk) => (stdout += chunk));
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const [{ status, ...times }, peaks] = await Promise.all([
    once(child, 'close').then(([status]) => ({
      status,
      ms: performance.now() - startMs,
      floorMs: busyMs() - startBusyMs,
    })),
    watchMemory ? peakMemory(child) : undefined,
  ]);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return { ...times, peaks, stdout };
}

export const node = (args, settings) => timed(process.execPath, args, settings);
