import { Semaphore } from '../../util/concurrency';
import { WorkerPool } from '../../util/worker-pool';
import type { DrawJob } from './draw-job';

/** Eight seconds at 1080p. Beside so much drawing, the start of new threads takes little time. */
const PIXELS_BEFORE_RESTART = 500_000_000;

/** The threads that draw frames. They start when they are first needed. */
export class DrawPool {
  readonly slots: Semaphore;
  private readonly workers: WorkerPool<DrawJob, void>;
  private readonly videoSlot = new Semaphore(1);
  private drawnPixels = 0;

  constructor(readonly size: number) {
    this.slots = new Semaphore(size);
    this.workers = new WorkerPool({
      module: 'compose/workers/draw-worker',
      size,
      onFailure: 'keep',
      leavesMemory: true,
    });
  }

  /**
   * Gives the threads to one video at a time, because a thread makes its canvases anew for each video that it turns to.
   * After much drawing the threads end: only then does the allocator return what their pictures took.
   */
  forVideo(pixels: number, draw: () => Promise<unknown>): Promise<void> {
    return this.videoSlot.run(async () => {
      await draw();
      this.drawnPixels += pixels;
      if (this.drawnPixels < PIXELS_BEFORE_RESTART) return;
      this.drawnPixels = 0;
      await this.workers.closeIdle();
    });
  }

  /** An aborted job rejects only after its ffmpeg has ended. */
  run(job: DrawJob, onDrawn: (frames: number) => void, signal: AbortSignal): Promise<void> {
    return this.slots.run(() => this.workers.run(job, signal, onDrawn));
  }

  close(): Promise<void> {
    return this.workers.closeIdle();
  }
}
