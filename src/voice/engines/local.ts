import type { VoiceEngine, VoiceResult } from '../../config/voice-engine';
import { hashModules } from '../../util/code-hash';
import { findPackage } from '../../util/find-package';
import { WorkerPool } from '../../util/worker-pool';
import { ProcessPool } from '../local/process-pool';
import type { LocalSettings, SpeechJob } from '../local/serve';

type Identity = Pick<VoiceEngine, 'name' | 'cacheKey' | 'language' | 'concurrency'>;

/** The installed version of a package that affects the audio, for a cache key. Some do not export package.json. */
export function packageVersion(name: string): string {
  return require(`${findPackage(name) ?? name}/package.json`).version;
}

export const ESPEAK_PACKAGE = '@echogarden/espeak-ng-emscripten';

/** A symbol, so that it cannot clash with a method of a user's own engine. */
export const FREE_MEMORY = Symbol('freeMemory');

export interface LocalEngine extends VoiceEngine {
  /** Ends the idle threads or processes, and so frees their copies of the model. */
  [FREE_MEMORY](): Promise<void>;
}

/** An engine that runs in a worker thread for each line being synthesized, or in a process for each on the native runtime. */
export function localEngine(identity: Identity, settings: LocalSettings): LocalEngine {
  const pool =
    settings.kind !== 'flite' && settings.native
      ? new ProcessPool(settings, identity.concurrency)
      : new WorkerPool<SpeechJob, VoiceResult>({
          module: 'voice/local/worker',
          workerData: settings,
          size: identity.concurrency,
          onFailure: 'terminate',
        });
  return {
    ...identity,
    cacheKey:
      identity.cacheKey &&
      [identity.cacheKey, hashModules('src/voice'), hashModules('src/media/audio')].join(),
    async synthesize({ text, speed, signal }) {
      try {
        return await pool.run({ text, speed }, signal);
      } catch (error) {
        signal.throwIfAborted();
        throw new Error(`The voice ${identity.name} failed: ${(error as Error).message}`, { cause: error });
      }
    },
    [FREE_MEMORY]: () => pool.closeIdle(),
    close: () => pool.close(),
  };
}
