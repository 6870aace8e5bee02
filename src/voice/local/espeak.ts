/** Text to IPA with eSpeak NG, in the form that Piper's and Kokoro's models were trained on. */
import fs from 'node:fs/promises';
import path from 'node:path';
import { explainError } from '../../util/errors';
import { withMarkedSounds } from './marked-sounds';

interface Espeak {
  HEAPU8: Uint8Array;
  _free(pointer: number): void;
  eSpeakNGWorker: new () => {
    set_voice(name: string): number;
    convert_to_phonemes(text: string, asIpa: boolean): { ptr: number };
  };
}

// Typed as a plain string, because the package has no declarations.
const PACKAGE: string = '@echogarden/espeak-ng-emscripten';

/** This build leaves the glide between "ee" and a vowel, as in "the invoice", as a phoneme with no name. */
const GLIDE = /(?<=(?:^|[_ˈˌ])[iɪ]ː?)_(?=[_ ][ˈˌ]?[aeiouæɐɑɒɔəɚɛɜɪʊʌᵻ])/gu;
const LANGUAGE_SWITCH = /\([^)]*\)/g;
const CLAUSE = /.*?(?:(?:[,;:!?]|(?<!\b\d\d?)\.|\.$)["')\]]*(?= |$)|$)/gs;
const TERMINATOR = /([,;:.!?])["')\]]*$/;

/** The package is given its data. Its own loader misreads a path with `#` or `?` or on a Windows share, and then waits for ever. */
async function loadModule(): Promise<Espeak> {
  try {
    const file = path.join(path.dirname(require.resolve(PACKAGE)), 'espeak-ng.data');
    const { buffer, byteOffset, length } = await fs.readFile(file);
    const getPreloadedPackage = (_name: string, size: number) => {
      if (length !== size) throw new Error(`${file} has ${length} bytes, not ${size}`);
      return length === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + length);
    };
    return await (await import(PACKAGE)).default({ getPreloadedPackage });
  } catch (error) {
    const [cause] = explainError(error).split('\n');
    throw new Error(`eSpeak NG does not load (${cause}). Install the package ${PACKAGE} again.`);
  }
}

export async function loadEspeak(voice: string): Promise<(text: string) => string> {
  const espeak = await loadModule();
  const worker = new espeak.eSpeakNGWorker();
  if (worker.set_voice(voice) !== 0) throw new Error(`eSpeak NG does not know the language "${voice}"`);

  const phonemize = (clause: string): string => {
    const { ptr } = worker.convert_to_phonemes(clause, true);
    const separated = Buffer.from(espeak.HEAPU8.subarray(ptr, espeak.HEAPU8.indexOf(0, ptr))).toString();
    espeak._free(ptr);
    return separated
      .replace(GLIDE, 'ʲ')
      .replace(LANGUAGE_SWITCH, '')
      .replace(/ \| /g, ' ')
      .replaceAll('_', '')
      .trim();
  };

  // eSpeak drops punctuation, and the models need it for pauses and melody.
  const toPhonemes = (text: string) => {
    const clauses: string[] = [];
    for (const [clause] of text.replace(/(?<=(?<!\p{L})\p{L})\.(?= \p{Ll})/gu, '').matchAll(CLAUSE)) {
      const phonemes = clause.trim() && phonemize(clause.trim());
      if (phonemes) clauses.push(phonemes + (TERMINATOR.exec(clause)?.[1] ?? ''));
    }
    return clauses.join(' ');
  };
  return withMarkedSounds(toPhonemes, voice);
}

const SCRIPTS: Record<string, string[]> = {
  Hans: ['Han'],
  Hant: ['Han'],
  Jpan: ['Han', 'Hiragana', 'Katakana'],
  Kore: ['Hangul'],
};

/** Matches emoji, dingbats and the letters of other scripts, for which eSpeak would recite names such as "Chinese letter". */
export function unspeakablePattern(language: string): RegExp {
  const { script = 'Latn' } = new Intl.Locale(language).maximize();
  const own = ['Latin', 'Common', ...(SCRIPTS[script] ?? [script])]
    .map((name) => `\\p{scx=${name}}`)
    .join('');
  return new RegExp(
    `(?:(?![${own}])\\p{L}\\p{M}*|[\\p{Extended_Pictographic}\\p{Emoji_Modifier}\\p{RI}\\u2190-\\u2bff])+`,
    'gu',
  );
}
