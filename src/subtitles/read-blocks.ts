/**
 * Reads SRT and WebVTT. Splits cues at their timestamp lines, because cue numbers and blank lines are often missing.
 */

import { quoted, TextFileError, withLocation } from '../util/text/file-error';
import type { Cue } from './cue';
import { fromSrt, fromVtt } from './markup';
import { ARROW, looksLikeTimes, parseSpan } from './timestamp';

interface Line {
  number: number;
  text: string;
  /** The number of blank lines above this line. Lines of one paragraph have the same value. */
  paragraph: number;
}

const CUE_NUMBER = /^#?\d+[.)]?$/;
const VTT_BLOCK = /^(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)/;
const MAX_WARNINGS = 5;

function linesIn(text: string): Line[] {
  let paragraph = 0;
  return text.split('\n').flatMap((raw, index) => {
    const trimmed = raw.trim();
    if (!trimmed) paragraph++;
    return trimmed ? [{ number: index + 1, text: trimmed, paragraph }] : [];
  });
}

/** Drops the header, comments and styles: each runs to a blank line or to a cue's times. */
function withoutVttBlocks(lines: Line[]): Line[] {
  let isInBlock = false;
  return lines.filter((line, index) => {
    if (line.paragraph !== lines[index - 1]?.paragraph) isInBlock = VTT_BLOCK.test(line.text);
    if (looksLikeTimes(line.text)) isInBlock = false;
    return !isInBlock;
  });
}

/** Whatever follows the times in WebVTT is a cue setting, and browsers ignore a wrong one. */
function parseTimes(
  line: Line,
  format: 'srt' | 'vtt',
  name: string,
  example: string,
): Pick<Cue, 'startMs' | 'endMs'> {
  const [start = '', rest] = line.text.replace(/([:,]) (?=\d)/g, '$1').split(ARROW);
  const [end = '', ...settings] =
    rest?.trim().split(format === 'vtt' ? /\s+|(?<=\.\d{3})(?!\d)/ : /\s+/) ?? [];
  if (rest === undefined || (format === 'srt' && settings.some((setting) => !/^\w+:/.test(setting)))) {
    const problem = `${quoted(line.text)} is not a line of times. Write it like ${example} --> ${example}.`;
    throw new TextFileError(name, line.number, problem);
  }
  return parseSpan(start.replace(/^\d+\s+/, ''), end, { name, line: line.number, example });
}

export function readBlocks(
  text: string,
  format: 'srt' | 'vtt',
  name: string,
): { cues: Cue[]; warnings: string[] } {
  const lines = format === 'vtt' ? withoutVttBlocks(linesIn(text)) : linesIn(text);
  const example = format === 'vtt' ? '00:01:02.500' : '00:01:02,500';
  const opensParagraph = (index: number): boolean => lines[index]?.paragraph !== lines[index - 1]?.paragraph;
  const isNumber = (index: number): boolean => CUE_NUMBER.test(lines[index]?.text ?? '');
  const followsNumber = (index: number): boolean =>
    isNumber(index - 1) && opensParagraph(index - 1) && !opensParagraph(index);
  const isTimes = (index: number): boolean => {
    const line = lines[index]?.text ?? '';
    const isInPlace = opensParagraph(index) || followsNumber(index);
    return looksLikeTimes(line) || (isInPlace && /^\S*\d\S*\s*-->/.test(line.slice(0, 100)));
  };
  const isLabel = (index: number): boolean => {
    if (!isTimes(index + 1)) return false;
    if (opensParagraph(index + 1)) return isNumber(index) && opensParagraph(index);
    return isNumber(index) || (opensParagraph(index) && !(format === 'srt' && isTimes(index - 1)));
  };

  const blocks: { times: Line; body: Line[] }[] = [];
  const strays: Line[] = [];
  lines.forEach((line, index) => {
    const block = blocks.at(-1);
    // Some files have a blank line after every line, so text that is separated from its times still counts.
    const isText =
      block &&
      (line.paragraph === block.times.paragraph || block.body[0]?.paragraph !== block.times.paragraph);
    if (isTimes(index)) blocks.push({ times: line, body: [] });
    else if (isLabel(index)) return;
    else if (followsNumber(index)) {
      const problem = `cue ${lines[index - 1]?.text} has ${quoted(line.text)} in place of its times. Write them like ${example} --> ${example}.`;
      throw new TextFileError(name, line.number, problem);
    } else if (isText) block.body.push(line);
    else strays.push(line);
  });

  if (blocks.length === 0 && strays[0]) {
    const problem = `found ${quoted(strays[0].text)} and no cue. The file must be SRT, WebVTT or ASS, with times like ${example} --> ${example}.`;
    throw new TextFileError(name, strays[0].number, problem);
  }
  const plain = format === 'vtt' ? fromVtt : fromSrt;
  const cues = blocks.map(({ times, body }) => ({
    ...parseTimes(times, format, name, example),
    text: plain(body.map((line) => line.text).join('\n')),
  }));
  const warnings = strays
    .slice(0, MAX_WARNINGS)
    .map((line) =>
      withLocation(name, line.number, `${quoted(line.text)} belongs to no cue, and is left out.`),
    );
  const inline = blocks.find(({ times, body }) => body.length === 0 && /\d\s+\p{L}[^:]*$/u.test(times.text));
  if (inline) {
    const problem = 'the cue has words after its times and none below. Put its text on the next line.';
    warnings.push(withLocation(name, inline.times.number, problem));
  }
  if (strays.length > MAX_WARNINGS) {
    warnings.push(
      withLocation(name, undefined, `${strays.length - MAX_WARNINGS} more lines belong to no cue.`),
    );
  }
  return { cues, warnings };
}
