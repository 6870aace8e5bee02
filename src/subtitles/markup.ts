/**
 * Escapes and unescapes text for each subtitle format. A file's styling is dropped, because the options set the
 * style.
 */
import { DecodingMode, decodeHTML } from 'entities/decode';
import { looksLikeTimes } from './timestamp';

/** The zero-width word joiner. Where a format has no escape, it breaks up text that a player would read as markup. */
const JOINER = '\u2060';

/** Some tools write an emoji as the entities of its two surrogates, which HTML does not allow. */
function decodeSurrogate(entity: string, digits: string): string {
  const code = Number(`0${digits}`);
  return code >= 0xd800 && code <= 0xdfff ? String.fromCharCode(code) : entity;
}

function decodeEntities(text: string, mode: DecodingMode): string {
  const decoded = decodeHTML(text.replace(/&#(\d+|x[\da-f]+);/gi, decodeSurrogate), mode);
  return decoded.replace(/\p{Cs}/gu, '\ufffd').replaceAll(JOINER, '');
}

/** Matches only the tags that subtitles use, so that the key in "press <Enter>" is not removed. */
const TAG = /<\/?(?:[bius]|font|span|em|strong|c|v|lang|ruby)(?:[.\s][^<>]*)?>|<[\d:]+\.\d{3}>/gi;

function withoutTags(text: string): string {
  return text
    .replace(/<rt>[^<]*(?:<\/rt>)?/gi, '')
    .replace(/<br\s*\/?>/gi, '\n')
    .replace(TAG, '');
}

/** Text that players would read as a tag, an entity, an ASS override or an ASS line break. */
const SRT_MARKUP = /<(?=[/\w]|[^<>]*>)|&(?=#?\w+;)|\{(?=\\|[a-z]:)|\\(?=[nh])/gi;

export function toSrt(line: string): string {
  const guarded = line.replace(SRT_MARKUP, `$&${JOINER}`);
  return looksLikeTimes(line) ? JOINER + guarded.replaceAll('->', `-${JOINER}>`) : guarded;
}

/** An ASS drawing: its outline is written as text between `{\p1}` and `{\p0}`. */
const ASS_DRAWING = /\{(?=\\)[^{}]*\\p[1-9][^{}]*\}[^{]*/g;
const ASS_OVERRIDE = /\{\\[^{}]*\}/g;
/** Style, colour, size, position, font and character set. Each needs a value of its kind, so `{y: 2}` stays text. */
const MICRODVD_CODE =
  /\{(?:y:[bius](?:[, ]*[bius])*|y:|c:[$#]?[\da-f]{6}|c:\$[\da-f]+|s:[+-]?\d+|[op]:-?\d+(?:, ?-?\d+)?|[fh]:\p{L}[\p{L}\d -]*)\}/giu;

/** An entity needs its semicolon here, because SRT files leave a plain `&` unescaped. */
export function fromSrt(text: string): string {
  const plain = text
    .replace(ASS_DRAWING, '')
    .replace(ASS_OVERRIDE, '')
    .replace(MICRODVD_CODE, '')
    .replaceAll('\\N', '\n')
    .replaceAll('\\h', '\u00a0');
  return decodeEntities(withoutTags(plain), DecodingMode.Strict);
}

export function toVtt(line: string): string {
  const escaped = line.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return looksLikeTimes(escaped) ? JOINER + escaped : escaped;
}

/** Browsers also read `&copy 2026`, with no semicolon. This mode does too, but spares `&copy=1` in a URL. */
export function fromVtt(text: string): string {
  return decodeEntities(withoutTags(text), DecodingMode.Attribute);
}

export function toAss(line: string): string {
  return line.replace(/[\\{}]/g, (mark) => (mark === '\\' ? `\\${JOINER}` : `\\${mark}`));
}

const ASS_ESCAPES: Record<string, string> = {
  '\\N': '\n',
  '\\n': ' ',
  '\\h': '\u00a0',
  '\\{': '{',
  '\\}': '}',
};

export function fromAss(text: string): string {
  let isDrawing = false;
  const plain = text.replace(/\\[Nnh{}]|\{[^{}]*\}|[^\\{]+|./g, (token) => {
    if (token.length > 1 && token.startsWith('{')) {
      const scale = /\\p(\d+)/.exec(token)?.[1];
      if (scale) isDrawing = scale !== '0';
      return '';
    }
    return isDrawing ? '' : (ASS_ESCAPES[token] ?? token);
  });
  return plain.replaceAll(JOINER, '');
}

/** The lines that are not blank. In a subtitle file, a blank line would end the cue. */
export function nonBlankLines(text: string): string[] {
  return text
    .split(/[\n\r\u2028\u2029]/)
    .map((line) => line.replace(/\p{Cc}/gu, ' ').trim())
    .filter(Boolean);
}
