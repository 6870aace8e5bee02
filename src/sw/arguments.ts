/** Checks the arguments of `sw` calls, even with recording off, so that a test passes or fails the same either way. */
import fs from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { adviseOnName, findMisspelt } from '../config/unknown-option';

const MAX_TEXT_LENGTH = 10_000;
const MAX_DURATION_MS = 3_600_000;

/** The options of the actions: ours, then Playwright's. */
const ACTION_OPTIONS = [
  'narration zoom checked duration easing',
  'button clickCount delay force modifiers noWaitAfter position referer scroll signal sourcePosition',
  'steps strict targetPosition timeout trial waitUntil',
].flatMap((names) => names.split(' '));

/** A file that a call names is missing or empty. */
export class FileArgumentError extends Error {}

export class Arguments {
  constructor(
    private readonly method: string,
    private readonly dir: string,
  ) {}

  fail(name: string, rule: string, value: unknown): never {
    throw new Error(
      `sw.${this.method}: ${name} must be ${rule}, but is ${inspect(value, { maxStringLength: 80, depth: 1 })}.`,
    );
  }

  text(name: string, value: unknown): string {
    if (typeof value === 'string' && value.trim() !== '' && value.length <= MAX_TEXT_LENGTH) return value;
    return this.fail(name, 'a text of 1 to 10,000 characters', value);
  }

  number(name: string, value: unknown, min: number, max: number, unit = ''): number {
    if (typeof value === 'number' && value >= min && value <= max) return value;
    return this.fail(name, `a number${unit} from ${min} to ${max.toLocaleString('en-US')}`, value);
  }

  duration(name: string, value: unknown): number {
    return this.number(name, value, 0, MAX_DURATION_MS, ' of milliseconds');
  }

  choice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
    if (choices.includes(value as Choice)) return value as Choice;
    return this.fail(name, `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`, value);
  }

  file(name: string, value: unknown): string {
    const file = path.resolve(this.dir, this.text(name, value));
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (stats?.isFile() && stats.size > 0) return file;
    throw new FileArgumentError(
      `sw.${this.method}: ${file} is ${stats ? 'empty or not a file' : 'missing'}. A path is relative to the Playwright config.`,
    );
  }

  /** Throws on an unknown key, which would otherwise be silently ignored. */
  options<Options extends object>(name: string, value: Options, known: string[]): Options {
    if (typeof value !== 'object' || value === null) this.fail(name, 'an object', value);
    for (const key of Object.keys(value)) {
      if (!known.includes(key)) this.failOnKey(name === 'the options' ? key : `${name}.${key}`, key, known);
    }
    return value;
  }

  /** Throws only on a misspelt key. Any other goes to Playwright, whose newer versions may know it. */
  actionOptions(options: object): void {
    for (const key of Object.keys(options)) {
      const isMisspelt = !ACTION_OPTIONS.includes(key) && findMisspelt(key, ACTION_OPTIONS);
      if (isMisspelt) this.failOnKey(key, key, ACTION_OPTIONS);
    }
  }

  private failOnKey(name: string, key: string, known: string[]): never {
    throw new Error(`sw.${this.method}: ${name} is not an option here. ${adviseOnName(key, known, 'specs')}`);
  }

  /** The same checks, but they accept `undefined`. */
  get optional() {
    const unlessAbsent =
      <Rest extends unknown[], Value>(check: (name: string, value: unknown, ...rest: Rest) => Value) =>
      (name: string, value: unknown, ...rest: Rest) =>
        value === undefined ? undefined : check.call(this, name, value, ...rest);
    return {
      text: unlessAbsent(this.text),
      number: unlessAbsent(this.number),
      duration: unlessAbsent(this.duration),
      file: unlessAbsent(this.file),
    };
  }
}
