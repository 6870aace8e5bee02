/** Renders the videos of one test run, and writes the manifest. */
import os from 'node:os';
import path from 'node:path';
import type { Config } from '../../config/layers';
import { OutputFolder, readEntries } from '../../report/folder';
import { type ManifestEntry, parseVideo } from '../../report/manifest';
import type { RunChanges } from '../../report/summary';
import { joinTakes } from '../../take/join';
import { Semaphore } from '../../util/concurrency';
import { explainError } from '../../util/errors';
import { groupBy } from '../../util/group-by';
import { type Progress, Resources } from '../shared-resources';
import { makeDocuments } from '../video/make-documents';
import { planDefaults, planTake, type VideoPlan } from '../video/plan-videos';
import type { RenderedFiles } from '../video/rendered-files';
import { chooseTake, type TakeChoice } from './choose-take';
import {
  entryKey,
  entryWithoutNewVideo,
  type JobResult,
  keepEarlierEntries,
  publishVideo,
  sortEntries,
  stemAndTake,
} from './manifest-entries';
import { nameVideos, type VideoName } from './name-videos';
import { findLastRunFiles, findShardFiles, inputHash, saveForMerge } from './reuse-videos';
import type { TestRecord } from './test-record';
import { jobKey, listVideoJobs, type VideoJob } from './video-jobs';
import { WorkTimes } from './work-times';

export interface RunInfo {
  /** The takes come from blob reports, and so from other machines. */
  isMerge: boolean;
  /** A merge will follow and make the joined videos, because only it has all their tests. */
  leavesJoining: boolean;
  /** How many tests run at once. */
  testWorkers: number;
}

export interface RenderListener {
  onProgress(video: Pick<ManifestEntry, 'title' | 'output' | 'language'>, progress: Progress): void;
  onEntry(entry: ManifestEntry): void;
}

/** One video is spoken or muxed while the threads draw the other. */
const VIDEOS_AT_ONCE = 2;
const INTERRUPTED = { status: 'skipped', reason: 'The run was interrupted.' } as const;

const videoKey = ({ subject, plan, variant }: VideoJob) => jobKey(subject.id, plan, variant);

export class RunRenderer {
  /** Set once `finish` has written the output folder. */
  changes: RunChanges | undefined;
  private readonly stopping = new AbortController();
  private readonly resources: Resources;
  private readonly folder: OutputFolder;
  private readonly videoSlots = new Semaphore(VIDEOS_AT_ONCE);
  private readonly times = new WorkTimes();
  private readonly choices = new Map<string, Promise<TakeChoice>>();
  private readonly earlier: Map<string, ManifestEntry>;
  private readonly plans = new Map<string, VideoPlan[]>();
  private readonly renders = new Map<string, Promise<RenderedFiles>>();
  private readonly joinedTakes = new Map<string, string>();
  private readonly published = new Map<string, RenderedFiles>();
  private readonly pending: Promise<unknown>[] = [];
  private listener: RenderListener | undefined;

  constructor(
    private readonly config: Config,
    private readonly run: RunInfo,
  ) {
    const startMs = performance.now();
    this.resources = new Resources(config, this.stopping.signal, {
      expectsMore: () => !this.listener || this.videoSlots.hasQueue,
    });
    this.folder = new OutputFolder(config.options.outputDir);
    this.earlier = new Map(readEntries(config.options.outputDir).map((entry) => [entryKey(entry), entry]));
    // A thread and its ffmpeg keep two cores busy, and a test that gets too little CPU may time out.
    const spareThreads = Math.floor((os.availableParallelism() - run.testWorkers) / 2);
    this.resources.pool.slots.setLimit(Math.min(this.resources.pool.size, Math.max(1, spareThreads)));
    this.times.countSince(undefined, startMs);
    // When no video has changed, hashing the machine is most of the work, so it starts while the first test runs.
    if (this.earlier.size > 0 && config.options.record !== 'off')
      this.pending.push(Promise.allSettled([this.times.step(undefined, () => this.resources.machineHash())]));
  }

  /** Starts rendering a test's videos while later tests run. `finish` collects the results and reports errors. */
  begin(test: TestRecord): void {
    const jobs = this.listJobs([test]).filter(({ isJoined, skipReason }) => !isJoined && !skipReason);
    this.pending.push(Promise.allSettled(jobs.map((job) => this.renderOrReuse(job, jobs))));
  }

  /** Renders the remaining videos, writes the output folder, and returns the entries of this run. */
  async finish(tests: TestRecord[], listener: RenderListener): Promise<ManifestEntry[]> {
    const { outputDir, record } = this.config.options;
    this.listener = listener;
    this.resources.pool.slots.setLimit(this.resources.pool.size);
    const jobs = this.listJobs(tests).filter(({ isJoined }) => !(isJoined && this.run.leavesJoining));
    const startMs = performance.now();
    const names = nameVideos(tests, jobs, readEntries(outputDir), this.folder);
    const bySubject = groupBy(jobs, ({ subject }) => subject.id);
    this.times.countSince(undefined, startMs);
    const fresh = await Promise.all(
      jobs.map(async (job) => {
        const { id } = job.subject;
        const entry = await this.runJob(job, bySubject.get(id) ?? [], names.get(id) as VideoName);
        listener.onEntry(entry);
        return entry;
      }),
    );
    // Another run may have written here meanwhile.
    const earlier = readEntries(outputDir);
    const all = sortEntries(earlier, [...fresh, ...keepEarlierEntries(earlier, fresh, tests)]);
    if (all.length + earlier.length > 0 || record !== 'off')
      this.changes = await this.folder.finish(all, new Set(tests.map(({ id }) => id)));
    return fresh;
  }

  /** Copies the videos of this run to the folder of its blob report. */
  saveForMerge(blobDir: string): void {
    for (const [input, rendered] of this.published) saveForMerge(rendered, input, blobDir);
  }

  /** Aborts rendering. `finish` still records the videos that were completed. */
  stop(): void {
    this.stopping.abort(new Error(INTERRUPTED.reason));
  }

  /** Resolves once every thread, process and temporary file is gone. */
  async close(): Promise<void> {
    this.stop();
    await Promise.allSettled([...this.pending, ...this.renders.values()]);
    await this.resources.close();
  }

  private listJobs(tests: TestRecord[]): VideoJob[] {
    const startMs = performance.now();
    const { config, resources, plans } = this;
    const plansForTake = (take: string) => {
      const known = plans.get(take) ?? planTake(take, config, resources.tempFolder, !this.run.isMerge);
      plans.set(take, known);
      return known;
    };
    const { filmFailures } = config.options;
    const planner = { defaults: planDefaults(config), plansForTake, filmFailures };
    const jobs = listVideoJobs(tests, planner, this.earlier);
    this.times.countSince(tests.length === 1 && jobs[0] ? videoKey(jobs[0]) : undefined, startMs);
    return jobs;
  }

  private lastEntry(job: VideoJob): ManifestEntry | undefined {
    return this.earlier.get(videoKey(job));
  }

  /** `jobs` are all those of the same test or joined video. */
  private async runJob(
    job: VideoJob,
    jobs: VideoJob[],
    { name, warning }: VideoName,
  ): Promise<ManifestEntry> {
    const last = this.lastEntry(job);
    if (job.skipReason) return entryWithoutNewVideo(job, name, job.skipReason, last);
    try {
      const result = await this.renderOrReuse(job, jobs);
      const published = await this.times.step(videoKey(job), async () => {
        const documents = await makeDocuments(this.resources, {
          takeFile: result.choice.file,
          plan: job.plan,
          facts: result.rendered.facts,
          stem: stemAndTake(job, name).stem,
        });
        return publishVideo(job, name, { ...result, documents }, this.folder, last);
      });
      this.published.set(result.input, result.rendered);
      const recordMs = Math.round(job.tests.reduce((sum, test) => sum + test.recordMs, 0));
      const entry = { ...published, timings: { recordMs, ...this.times.total(videoKey(job)) } };
      return warning ? { ...entry, warnings: [...(entry.warnings ?? []), warning] } : entry;
    } catch (error) {
      const skipReason = this.stopping.signal.aborted
        ? INTERRUPTED
        : { status: 'failed' as const, reason: explainError(error) };
      return entryWithoutNewVideo(job, name, skipReason, last);
    }
  }

  private prepareTake({ subject, tests, isJoined }: VideoJob): string {
    const takes = tests.map((test) => test.take as string);
    if (!isJoined) return takes[0] as string;
    const key = JSON.stringify([subject.title, takes]);
    const file =
      this.joinedTakes.get(key) ?? path.join(this.resources.tempFolder.folder('joined'), 'joined.take');
    if (!this.joinedTakes.has(key)) joinTakes(takes, subject.title, file);
    this.joinedTakes.set(key, file);
    return file;
  }

  /** The choice is made once for all videos of a take, before any of them replaces the take in the folder. */
  private chooseTake(job: VideoJob, jobs: VideoJob[], newTake: string): Promise<TakeChoice> {
    const key = JSON.stringify([job.subject.id, job.variant, newTake]);
    const videos = jobs
      .filter(({ variant }) => variant === job.variant)
      .map((one) => ({ job: one, last: this.lastEntry(one) }));
    const choice = this.choices.get(key) ?? chooseTake(this.resources, newTake, videos);
    this.choices.set(key, choice);
    return choice;
  }

  /** Chooses the job's take, and looks for a video that was already made of it. */
  private async findReady(
    job: VideoJob,
    jobs: VideoJob[],
  ): Promise<{ input: string; choice: TakeChoice; ready?: RenderedFiles }> {
    const { resources } = this;
    const { plan } = job;
    const newTake = this.prepareTake(job);
    const choice = await this.chooseTake(job, jobs, newTake);
    const take = choice.file;
    const input = inputHash(take, plan, this.config.dir);
    const last = parseVideo(this.lastEntry(job));
    // A merge unpacks each attachment into a folder within that of the blob reports.
    const attachment = job.tests[0].attachment ?? newTake;
    const fromShard = this.run.isMerge
      ? findShardFiles(inputHash(newTake, plan, this.config.dir), path.resolve(attachment, '..', '..'))
      : undefined;
    const ready =
      (take === newTake && fromShard) ||
      (last && (await findLastRunFiles(resources, plan, input, last, fromShard)));
    return { input, choice, ready };
  }

  private async renderOrReuse(job: VideoJob, jobs: VideoJob[]): Promise<JobResult> {
    const { resources, renders, times } = this;
    const { subject, plan } = job;
    const { input, choice, ready } = await times.step(videoKey(job), () => this.findReady(job, jobs));
    if (ready) return { rendered: ready, input, choice, status: 'cached' };

    const video = { title: subject.title, output: plan.output, language: plan.language };
    const make = async () => {
      resources.signal.throwIfAborted();
      const startMs = performance.now();
      const { makeVideo } = await import('../video/make-video.js');
      const onProgress = (progress: Progress) => this.listener?.onProgress(video, progress);
      const made = await makeVideo(resources, choice.file, plan, onProgress);
      const { voiceMs } = made;
      times.add(videoKey(job), { voiceMs, renderMs: performance.now() - startMs - voiceMs });
      return made;
    };
    const rendered = renders.get(input) ?? this.videoSlots.run(make);
    renders.set(input, rendered);
    return { rendered: await rendered, input, choice, status: 'rendered' };
  }
}
