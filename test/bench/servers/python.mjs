/** The benchmark's own Python environment, and the servers that run in it. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { timed } from '../lib/command.mjs';
import { toolsDir } from '../lib/folders.mjs';

export const PYTHON_PACKAGES = ['django==5.2.*', 'jupyterlab==4.7.*', 'pandas'];
const PYTHON = toolsDir('python', 'bin', 'python');
const START_LIMIT_MS = 120_000;

export const python = (args, settings) => timed(PYTHON, args, settings);

export async function installPython() {
  if (spawnSync('python3', ['-c', 'import ensurepip, venv']).status !== 0)
    throw new Error(
      'The part "apps" runs Django and JupyterLab, and needs python3 with its venv module on PATH. ' +
        'Install it (on Debian: apt-get install python3-venv), or name only other parts.',
    );
  await timed('python3', ['-m', 'venv', toolsDir('python')]);
  await python(['-m', 'pip', 'install', ...PYTHON_PACKAGES]);
}

export async function freePort() {
  const server = net.createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function answers(url) {
  const response = await fetch(url).catch(() => undefined);
  await response?.arrayBuffer();
  return response?.ok;
}

/** Starts the server that `prepare(port)` describes, calls `use` with its address once it answers, and stops it. */
export async function withServer(prepare, use) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const { args, cwd, env, readyPath } = prepare(port);
  const server = spawn(PYTHON, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let log = '';
  server.stderr.on('data', (chunk) => (log += chunk));
  await once(server, 'spawn');
  const exited = once(server, 'exit');
  try {
    const deadline = Date.now() + START_LIMIT_MS;
    while (!(await answers(url + readyPath))) {
      if (server.exitCode !== null || Date.now() > deadline)
        throw new Error(`python ${args.join(' ')} did not start:\n${log}`);
      await sleep(100);
    }
    return await use(url);
  } finally {
    server.kill();
    await exited;
  }
}
