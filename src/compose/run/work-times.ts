/** Adds up the time that a run spends on each video, whether the video is made or reused. */
import type { Video } from '../../report/manifest';
import { Semaphore } from '../../util/concurrency';

type Times = Omit<Video['timings'], 'recordMs'>;

export class WorkTimes {
  private readonly byVideo = new Map<string, Times>();
  private readonly slot = new Semaphore(1);
  /** Work for all videos, which the first one to be finished counts. */
  private sharedMs = 0;

  /**
   * Runs a step on the main thread, for one video or, with no key, for all. Steps run one at a time, so that none counts
   * another's time, and only one has a take open and its pictures decoded.
   */
  step<Result>(key: string | undefined, work: () => Promise<Result>): Promise<Result> {
    return this.slot.run(async () => {
      const startMs = performance.now();
      try {
        return await work();
      } finally {
        this.countSince(key, startMs);
      }
    });
  }

  countSince(key: string | undefined, startMs: number): void {
    const renderMs = performance.now() - startMs;
    if (key === undefined) this.sharedMs += renderMs;
    else this.add(key, { voiceMs: 0, renderMs });
  }

  add(key: string, { voiceMs, renderMs }: Times): void {
    const sum = this.byVideo.get(key) ?? { voiceMs: 0, renderMs: 0 };
    this.byVideo.set(key, { voiceMs: sum.voiceMs + voiceMs, renderMs: sum.renderMs + renderMs });
  }

  /** The times of a video that is finished. */
  total(key: string): Times {
    const { voiceMs = 0, renderMs = 0 } = this.byVideo.get(key) ?? {};
    const times = { voiceMs, renderMs: Math.ceil(renderMs + this.sharedMs) };
    this.sharedMs = 0;
    return times;
  }
}
