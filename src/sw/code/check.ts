/** Checks a code scene. It runs even with recording off, so that a test passes or fails the same either way. */

import fs from 'node:fs';
import type { z } from 'zod';
import { checkOptions } from '../../config/check';
import { adviseOnName } from '../../config/unknown-option';
import { decodeText } from '../../util/text/decode';
import type { Arguments } from '../arguments';
import { CODE_STEPS, type CodeStep, codeOptionsSchema, findVerb, MAX_CODE_LENGTH, type Verb } from './schema';

const NEEDS_NO_FILE: Verb[] = ['open', 'focus', 'annotate', 'split', 'hold', 'narrate'];

function readCode(check: Arguments, name: string, from: string): string {
  const file = check.file(name, from);
  const isSmall = fs.statSync(file).size <= 4 * MAX_CODE_LENGTH;
  const text = isSmall ? decodeText(fs.readFileSync(file), { name: file }).text : undefined;
  if (text !== undefined && text.length <= MAX_CODE_LENGTH) return text;
  return check.fail(name, `a file of at most ${MAX_CODE_LENGTH.toLocaleString('en-US')} characters`, from);
}

export function checkCodeOptions(options: unknown): z.output<typeof codeOptionsSchema> {
  return checkOptions(codeOptionsSchema, options, 'sw.code', 'code-scenes');
}

/** Returns the steps with the text of their files read in. `opened` gains the files that they open. */
export function checkSteps(check: Arguments, steps: unknown, opened: Set<string>): CodeStep[] {
  if (!Array.isArray(steps)) return check.fail('the steps', 'a list', steps);
  return steps.map((given: unknown, index): CodeStep => {
    const name = `step ${index + 1}`;
    const verb = typeof given === 'object' && given ? findVerb(given) : undefined;
    if (!verb) {
      const [key] =
        typeof given === 'object' && given ? Object.keys(given).filter((one) => one !== 'narration') : [];
      if (!key) return check.fail(name, `an object with one of ${Object.keys(CODE_STEPS).join(', ')}`, given);
      const advice = adviseOnName(key, Object.keys(CODE_STEPS), 'code-scenes');
      throw new Error(`sw.code: ${name} has "${key}", which is not a step. ${advice}`);
    }
    const step: CodeStep = checkOptions(CODE_STEPS[verb], given, `${name} of sw.code`, 'code-scenes');

    if (opened.size === 0 && !NEEDS_NO_FILE.includes(verb)) {
      throw new Error(`sw.code: ${name} needs a file to ${verb} in. Begin with { open: 'main.ts' }.`);
    }
    if ('focus' in step && !opened.has(step.focus)) {
      check.fail(`the focus of ${name}`, `an open file (${[...opened].join(', ') || 'none is'})`, step.focus);
    }
    if (!('open' in step)) return step;
    opened.add(step.open);
    return step.from ? { ...step, text: readCode(check, `the file of ${name}`, step.from) } : step;
  });
}
