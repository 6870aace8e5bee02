/** Knows a test process's secrets, and removes them from text. No secret leaves the process through Screenwright. */
import { stripVTControlCharacters } from 'node:util';
import { listReadings } from './text/unescape';

/**
 * - `password`: typed into a password field, or a scenario's `{ env }` value.
 * - `masked`: shown in a masked element, or typed into one. It may be an ordinary word.
 * - `unknown`: typed into a field that could not be examined.
 */
export type SecretKind = 'password' | 'masked' | 'unknown';

interface Secret {
  text: string;
  kind: SecretKind;
}

type Span = [start: number, end: number];
type Finder = (text: string, secret: Secret) => Span[];

/** Matches a selector or a prompt that asks for a password. */
export const NAMES_PASSWORD = /pass(word|code|phrase)|\bpin\b/i;
const DOTS = '•••';
/** Anything shorter occurs inside other text by chance. */
const MIN_LENGTH = 3;
/** The shortest part of a password that is removed next to an ellipsis. */
const MIN_CUT_LENGTH = 4;
/** The shortest part of a password that is removed anywhere in an error. */
const MIN_PART_LENGTH = 6;
/** Passwords of demo accounts that narration also needs as words. Dots in their place would give them away. */
const PLACEHOLDER = /^\W*(pass(word)?|secret|admin(istrator)?|demo|test(ing)?|user|guest)\W*$/i;
/** An account number, a token or an e-mail address, as opposed to words. */
const IDENTIFIER = /^(?=.*[\d@]).{6,}$/s;
/** Playwright's call log quotes what a failed call was to type. */
const TYPED_IN_LOG = /\b(fill|type)\(".*"\)/g;
const PASSWORD_IN_URL = /(:\/\/[^\s/:@]*:)[^\s/]+@/g;

function findAll(text: string, part: string): Span[] {
  const spans: Span[] = [];
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1))
    spans.push([at, at + part.length]);
  return spans;
}

function findWhole(text: string, secret: Secret): Span[] {
  return secret.text.length >= MIN_LENGTH || text === secret.text ? findAll(text, secret.text) : [];
}

/** Finds each run of at least `minLength` characters that the text shares with a password. */
function findParts(text: string, secret: Secret, minLength: number): Span[] {
  const spans: Span[] = [];
  if (secret.kind !== 'password') return spans;
  for (let start = 0; start + minLength <= text.length; start++) {
    let end = Math.max(start + minLength, (spans.at(-1)?.[1] ?? 0) + 1);
    if (end > text.length || !secret.text.includes(text.slice(start, end))) continue;
    while (end < text.length && secret.text.includes(text.slice(start, end + 1))) end++;
    spans.push([start, end]);
  }
  return spans.filter((span) => !PLACEHOLDER.test(text.slice(...span)));
}

function findWholeOrCut(text: string, secret: Secret): Span[] {
  const isCut = ([start, end]: Span) =>
    (/^(…|\.{3})/.test(text.slice(end)) && secret.text.startsWith(text.slice(start, end))) ||
    (/(…|\.{3})$/.test(text.slice(0, start)) && secret.text.endsWith(text.slice(start, end)));
  const parts = /…|\.{3}/.test(text) ? findParts(text, secret, MIN_CUT_LENGTH) : [];
  return [...findWhole(text, secret), ...parts.filter(isCut)];
}

function findInAuthorText(text: string, secret: Secret): Span[] {
  if (secret.text.length < MIN_LENGTH) return [];
  if (secret.kind === 'password' ? PLACEHOLDER.test(secret.text) : !IDENTIFIER.test(secret.text)) return [];
  const isInsideWord = ([start, end]: Span) => /[a-z]/i.test((text[start - 1] ?? '') + (text[end] ?? ''));
  const spans = findAll(text, secret.text);
  return /^[a-z]+$/i.test(secret.text) ? spans.filter((span) => !isInsideWord(span)) : spans;
}

export class Redactor {
  private readonly secrets = new Map<unknown, Secret[]>();

  /** A later secret with the same `key` replaces this one, as when a password grows key by key. */
  add(text: string, kind: SecretKind, key: unknown = `${kind}:${text}`): void {
    // A page's title and Playwright's messages collapse white space.
    const forms = new Set([text.trim(), text.trim().replace(/\s+/g, ' ')]);
    const isWorthKeeping = (form: string) => form.length >= (kind === 'password' ? 1 : MIN_LENGTH);
    this.secrets.set(
      key,
      [...forms].filter(isWorthKeeping).map((form) => ({ text: form, kind })),
    );
  }

  /** A mask belongs to one test. A password stays known, because a later test may use the page that has it. */
  forgetMasked(): void {
    for (const [key, [secret]] of this.secrets) if (secret?.kind === 'masked') this.secrets.delete(key);
  }

  /** For text from a page or a test's code, and any text of unknown origin. */
  redact(text: string): string {
    return this.replace(text, findWholeOrCut);
  }

  /** For what the author wrote for the viewer. Ordinary words stay, even if a masked element has them too. */
  redactAuthorText(text: string): string {
    return this.replace(text, findInAuthorText);
  }

  /** Also removes colours, and parts of a password, which is how a diff shows one. */
  redactError(message: string): string {
    const find: Finder = (text, secret) => [
      ...findWholeOrCut(text, secret),
      ...findParts(text, secret, MIN_PART_LENGTH),
    ];
    return this.replace(stripVTControlCharacters(message), find)
      .replace(TYPED_IN_LOG, `$1("${DOTS}")`)
      .replace(PASSWORD_IN_URL, `$1${DOTS}@`);
  }

  /** Finds every secret before it replaces any, so that two which overlap both go. */
  private replace(original: string, find: Finder): string {
    const secrets = [...this.secrets.values()].flat();
    if (secrets.length === 0) return original;
    const spans = listReadings(original).flatMap(({ text, origins }) =>
      secrets
        .flatMap((secret) => find(text, secret))
        .map(([start, end]) => [origins[start], origins[end]] as Span),
    );
    let result = '';
    let copied = 0;
    for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
      if (start >= copied) result += original.slice(copied, start) + DOTS;
      copied = Math.max(copied, end);
    }
    return result + original.slice(copied);
  }
}

/** The redactor of this process. */
export const redactor = new Redactor();
