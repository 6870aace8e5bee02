/** Finds ffmpeg and runs it. Arguments go to it as a list, never through a shell. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';

export interface RunOptions {
  /** Written to ffmpeg's standard input, which the arguments name as `pipe:0`. */
  input?: Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  signal?: AbortSignal;
  cwd?: string;
}

/** ffmpeg ran and failed. */
export class FfmpegError extends Error {}

const LOG_LIMIT_CHARS = 64 * 1024;
const LOG_TAIL_LINES = 8;
/** Before version 7, ffmpeg reports success when the disk fills up as it finishes a file. */
const WRITE_FAILURE = /^(Error writing trailer|Error closing file)|: No space left on device$/m;
const INSTALL_ADVICE = 'Install ffmpeg, or name a working one in the `ffmpeg` option or SCREENWRIGHT_FFMPEG.';

export class Ffmpeg {
  constructor(
    readonly path: string,
    /** All that `ffmpeg -version` prints. Two builds that print the same give the same bytes. */
    readonly version: string,
    /** Where it was found, such as `PATH`. Absent if a setting named it. */
    readonly origin?: string,
  ) {}

  /** The licence that follows from the flags in the build's `configuration` line. */
  get licence(): string {
    const flags = /^\s*configuration:(.*)/m.exec(this.version)?.[1]?.split(/\s+/);
    if (!flags) return 'unknown';
    if (flags.includes('--enable-nonfree'))
      return 'nonfree (--enable-nonfree), so it may not be redistributed';
    const isVersion3 = flags.includes('--enable-version3');
    if (flags.includes('--enable-gpl')) return isVersion3 ? 'GPL-3.0-or-later' : 'GPL-2.0-or-later';
    return isVersion3 ? 'LGPL-3.0-or-later' : 'LGPL-2.1-or-later';
  }

  /** Runs to the end. `log` holds errors only, unless the arguments set a `-loglevel`. */
  async run(args: readonly string[], options: RunOptions = {}): Promise<{ stdout: Buffer; log: string }> {
    const job = this.start(args, options);
    const [stdout, log] = await Promise.all([buffer(job.stdout), job.finished]);
    return { stdout, log };
  }

  /** Yields what ffmpeg writes to `pipe:1`, as fast as it is read. Leaving the loop early stops ffmpeg. */
  async *stream(args: readonly string[], options: RunOptions = {}): AsyncGenerator<Buffer, void> {
    const job = this.start(args, options);
    const settled = Promise.allSettled([job.finished]);
    try {
      yield* job.stdout;
      await job.finished;
    } finally {
      job.stop();
      await settled;
    }
  }

  /** The names of this build's encoders, such as `libx264`. */
  async encoders(): Promise<string[]> {
    const { default: fluent } = await import('fluent-ffmpeg');
    const command = fluent().setFfmpegPath(this.path);
    return Object.keys(await promisify(command.availableEncoders.bind(command))());
  }

  private start(
    args: readonly string[],
    { input = [], signal, cwd }: RunOptions,
  ): { stdout: Readable; finished: Promise<string>; stop(): void } {
    signal?.throwIfAborted();
    const child = spawn(this.path, ['-hide_banner', '-nostdin', '-loglevel', 'error', '-y', ...args], {
      cwd,
      windowsHide: true,
    });
    const stop = () => void child.kill('SIGKILL');
    signal?.addEventListener('abort', stop);
    process.once('exit', stop);

    let log = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      log = (log + text).slice(-LOG_LIMIT_CHARS);
    });

    // Ignore a broken pipe, which only means that ffmpeg exited. Keep an error from the source, or it would look like
    // the normal end of the input.
    let inputFailure: { error: unknown } | undefined;
    async function* chunks(): AsyncGenerator<Uint8Array> {
      try {
        yield* input instanceof Uint8Array ? [input] : input;
      } catch (error) {
        inputFailure = { error };
        stop();
      }
    }
    const inputWritten = Promise.allSettled([pipeline(chunks, child.stdin)]);

    const finish = async (): Promise<string> => {
      try {
        const [code, killedBy] = await once(child, 'close').catch((error: Error) => {
          throw new Error(`Could not start ffmpeg at ${this.path}: ${error.message}. ${INSTALL_ADVICE}`);
        });
        signal?.throwIfAborted();
        if (inputFailure) throw inputFailure.error;
        if (code === 0 && !WRITE_FAILURE.test(log)) return log;
        const exit = code === 0 ? 'could not write its file' : `exited with status ${code}`;
        const ending = killedBy ? `was killed by ${killedBy}` : exit;
        throw new FfmpegError(`ffmpeg (${this.path}) ${ending}${logTail(log)}`);
      } finally {
        signal?.removeEventListener('abort', stop);
        process.off('exit', stop);
        await inputWritten;
      }
    };
    return { stdout: child.stdout, finished: finish(), stop };
  }
}

function logTail(log: string): string {
  const lines = log.split(/[\r\n]+/).filter((line) => line.trim());
  return lines.length > 0 ? `:\n${lines.slice(-LOG_TAIL_LINES).join('\n')}` : '.';
}

/** Makes a path an ffmpeg argument. Without this, a leading dash is a flag and a colon names a protocol. */
export function fileArgument(file: string): string {
  return `file:${file}`;
}

/** The package makes its binary executable in an install script, which package managers may not run. */
function makeExecutable(file: string): string {
  if (process.platform !== 'win32' && (statSync(file).mode & 0o100) === 0) chmodSync(file, 0o755);
  return file;
}

/** Where to look for ffmpeg when no option gives its path. Both packages are optional, and throw where they have no binary. */
const LOCATIONS: Record<string, () => string> = {
  'the package ffmpeg-static': () => require('ffmpeg-static'),
  PATH: () => 'ffmpeg',
  'the package @ffmpeg-installer/ffmpeg': () => makeExecutable(require('@ffmpeg-installer/ffmpeg').path),
};

async function open(command: string, origin?: string): Promise<Ffmpeg> {
  const path = basename(command) === command ? command : resolve(command);
  const { stdout } = await promisify(execFile)(path, ['-version'], { windowsHide: true });
  if (!stdout.startsWith('ffmpeg version')) throw new Error('it is some other program');
  return new Ffmpeg(path, stdout, origin);
}

function describeError(error: unknown): string {
  const code = (error as NodeJS.ErrnoException).code;
  if (code === 'ENOENT' || code === 'MODULE_NOT_FOUND') return 'not found';
  return (error instanceof Error ? error.message : String(error)).trim();
}

async function search(setting: string | undefined): Promise<Ffmpeg> {
  if (setting) {
    return open(setting).catch((error) => {
      throw new Error(`Could not run ffmpeg at ${setting}: ${describeError(error)}. ${INSTALL_ADVICE}`);
    });
  }
  const tried: string[] = [];
  for (const [place, locate] of Object.entries(LOCATIONS)) {
    try {
      return await open(locate(), place);
    } catch (error) {
      tried.push(`  ${place}: ${describeError(error)}`);
    }
  }
  throw new Error(`Could not find ffmpeg. Looked in:\n${tried.join('\n')}\n${INSTALL_ADVICE}`);
}

const found = new Map<string | undefined, Ffmpeg>();

/** `setting` is the `ffmpeg` option. If that program does not run, this throws and tries no other. */
export async function findFfmpeg(setting = process.env.SCREENWRIGHT_FFMPEG): Promise<Ffmpeg> {
  const ffmpeg = found.get(setting) ?? (await search(setting));
  found.set(setting, ffmpeg);
  return ffmpeg;
}
