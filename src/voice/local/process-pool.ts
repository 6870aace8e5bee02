/**
 * Speaks lines in child processes. In a thread, a native addon can crash the whole test run: when the thread is ended
 * during a call, or when the user's code has loaded another version of the addon.
 */
import { type ChildProcess, fork } from 'node:child_process';
import type { Socket } from 'node:net';
import type { VoiceResult } from '../../config/voice-engine';
import { packageFile } from '../../util/package-file';
import { SharedPool } from '../../util/shared-pool';
import type { LocalSettings, SpeechJob } from './serve';

export type Request = { settings: LocalSettings; job: SpeechJob };
export type Reply = { result: VoiceResult } | { error: string };

const MAX_STDERR_LENGTH = 500;

class VoiceProcess {
  /** Resolves with the reason when the process has ended, or could not start. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcess;
  private onReply?: (reply: Reply) => void;

  constructor() {
    this.child = fork(packageFile('dist/src/voice/local/child.js'), {
      // The test runner's flags would load its TypeScript hooks.
      execArgv: [],
      env: { ORT_DISABLE_TELEMETRY: '1', ...process.env },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let stderr = '';
    this.child.stderr?.on('data', (chunk) => {
      stderr = (stderr + chunk).slice(-MAX_STDERR_LENGTH);
    });
    this.child.on('message', (reply: Reply) => this.onReply?.(reply));
    this.ended = new Promise((resolve) => {
      this.child.on('error', (error) => resolve(`its process did not start (${error.message}).`));
      this.child.on('close', (code, signal) => {
        const advice = 'Check that there is enough memory, or set voice.runtime to "wasm".';
        resolve(`its process ended with ${signal ?? `code ${code}`}. ${advice}\n${stderr}`.trim());
      });
    });
    this.ended.then((error) => this.onReply?.({ error }));
  }

  send(request: Request): Promise<Reply> {
    this.keepAlive(true);
    return new Promise((resolve) => {
      this.onReply = resolve;
      // A send fails only if the process has ended, which `ended` reports.
      this.child.send?.(request, () => undefined);
    });
  }

  /** Whether this process keeps its parent from exiting. */
  keepAlive(keep: boolean): void {
    for (const handle of [this.child, this.child.channel, this.child.stderr as Socket | null])
      handle?.[keep ? 'ref' : 'unref']();
  }

  async kill(): Promise<void> {
    this.keepAlive(true);
    this.child.kill('SIGKILL');
    await this.ended;
  }
}

export class ProcessPool {
  private readonly children: SharedPool<VoiceProcess>;

  /** `size` is the most lines that are spoken at once. */
  constructor(
    private readonly settings: LocalSettings,
    size = 1,
  ) {
    this.children = new SharedPool(size, { start: () => this.start(), end: (child) => child.kill() });
  }

  async run(job: SpeechJob, signal: AbortSignal): Promise<VoiceResult> {
    const child = await this.children.acquire(signal);
    const abort = () => child.kill();
    signal.addEventListener('abort', abort);
    if (signal.aborted) abort();
    const reply = await child.send({ settings: this.settings, job });
    signal.removeEventListener('abort', abort);
    if ('error' in reply || signal.aborted) await child.kill();
    signal.throwIfAborted();
    if ('error' in reply) throw new Error(reply.error);
    if (this.children.release(child)) child.keepAlive(false);
    return reply.result;
  }

  /** Frees the memory of the processes that have no line. */
  closeIdle(): Promise<void> {
    return this.children.closeIdle();
  }

  close(): Promise<void> {
    return this.children.close();
  }

  private start(): VoiceProcess {
    const child = new VoiceProcess();
    child.ended.then(() => this.children.forget(child));
    return child;
  }
}
