/** Runs jobs in worker threads. `WorkerPool` is the main thread's side, and `serveJobs` the worker's. */
import { parentPort, Worker } from 'node:worker_threads';
import { explainError } from './errors';
import { packageFile } from './package-file';
import { SharedPool } from './shared-pool';

type Request<Job> = { job: Job } | 'abort';
type Reply<Result> = { progress: number } | { result: Result } | { error: string };

export interface PoolOptions {
  /** The worker's module, relative to the package's `src` and without an extension. */
  module: string;
  workerData?: unknown;
  /** The most jobs that run at once. One by default. */
  size?: number;
  /** The allocator keeps much of what a worker took, after it has ended. */
  leavesMemory?: boolean;
  /**
   * What becomes of a worker whose job fails or is aborted. `keep` signals the job and waits for it, so that it can
   * stop its child processes. `terminate` is for a job that cannot be interrupted.
   */
  onFailure: 'keep' | 'terminate';
}

export class WorkerPool<Job, Result> {
  private readonly workers: SharedPool<Worker>;

  constructor(private readonly options: PoolOptions) {
    this.workers = new SharedPool(options.size ?? 1, {
      start: () => this.start(),
      end: (worker) => worker.terminate(),
      leavesMemory: options.leavesMemory,
    });
  }

  async run(job: Job, signal: AbortSignal, onProgress?: (done: number) => void): Promise<Result> {
    const worker = await this.workers.acquire(signal);
    worker.ref();
    const reply = await this.send(worker, job, signal, onProgress);
    if ('error' in reply && this.options.onFailure === 'terminate') await worker.terminate();
    if (this.workers.release(worker)) worker.unref();
    signal.throwIfAborted();
    if ('error' in reply) throw new Error(reply.error);
    return reply.result;
  }

  /** Frees the memory of the threads that have no job. */
  closeIdle(): Promise<void> {
    return this.workers.closeIdle();
  }

  close(): Promise<void> {
    return this.workers.close();
  }

  private start(): Worker {
    const { module, workerData } = this.options;
    // The test runner's flags would load its TypeScript hooks into every thread.
    const worker = new Worker(packageFile('dist', 'src', `${module}.js`), { workerData, execArgv: [] });
    const forget = () => this.workers.forget(worker);
    return worker.on('error', forget).on('exit', forget);
  }

  private send(
    worker: Worker,
    job: Job,
    signal: AbortSignal,
    onProgress?: (done: number) => void,
  ): Promise<{ result: Result } | { error: string }> {
    if (signal.aborted) return Promise.resolve({ error: explainError(signal.reason) });
    const post = (request: Request<Job>) => worker.postMessage(request);
    return new Promise((resolve) => {
      const onReply = (reply: Reply<Result>) => {
        if ('progress' in reply) return onProgress?.(reply.progress);
        signal.removeEventListener('abort', onAbort);
        worker.off('message', onReply).off('error', onError).off('exit', onExit);
        resolve(reply);
      };
      const onError = (error: unknown) => onReply({ error: explainError(error) });
      const onExit = (code: number) =>
        onError(
          `A worker thread exited with code ${code} during its job. Run again, with fewer workers if memory is short.`,
        );
      const onAbort = () => (this.options.onFailure === 'keep' ? post('abort') : onError(signal.reason));
      signal.addEventListener('abort', onAbort);
      worker.on('message', onReply).on('error', onError).on('exit', onExit);
      try {
        post({ job });
      } catch (error) {
        // A rejection here would leave the worker busy for ever, and the process could not exit.
        onError(error);
      }
    });
  }
}

/** In a worker: runs each job that the pool sends, one at a time. */
export function serveJobs<Job, Result>(
  run: (job: Job, signal: AbortSignal, onProgress: (done: number) => void) => Promise<Result>,
): void {
  const reply = (message: Reply<Result>) => parentPort?.postMessage(message);
  let running = new AbortController();
  parentPort?.on('message', (request: Request<Job>) => {
    if (request === 'abort') return running.abort();
    running = new AbortController();
    run(request.job, running.signal, (progress) => reply({ progress })).then(
      (result) => reply({ result }),
      (error) => reply({ error: explainError(error) }),
    );
  });
}
