/** Reads the value that a `screenwright.config.*` file exports. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import type { ParseError } from 'jsonc-parser';
import { packageFile } from '../util/package-file';
import type { Evaluated } from './evaluate-config';
import { isPlainObject } from './shape';
import { decodeSettings } from './text';
import { requireDefault } from './user-module';

function parseJson(text: string): unknown {
  const { parse, printParseErrorCode } = require('jsonc-parser') as typeof import('jsonc-parser');
  const errors: ParseError[] = [];
  const values = parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) {
    const line = text.slice(0, errors[0].offset).split(/\r\n?|\n/).length;
    throw new Error(`line ${line} is not JSON (${printParseErrorCode(errors[0].error)}).`);
  }
  return isPlainObject(values)
    ? Object.fromEntries(Object.entries(values).filter(([name]) => name !== '$schema'))
    : values;
}

/** Babel reports a real syntax error as a plain `Error`. V8's `SyntaxError` is about code that Babel let through. */
function mayBeTopLevelAwait(error: unknown): boolean {
  const { name, code, message } = Object(error) as NodeJS.ErrnoException;
  return name === 'SyntaxError' || code === 'ERR_REQUIRE_ASYNC_MODULE' || message === 'await is not defined';
}

/** The options are needed synchronously, and only another process can be waited for in that way. */
function evaluateInChildProcess(file: string): unknown {
  const script = packageFile('dist', 'src', 'config', 'evaluate-config.js');
  // What the config prints goes to stderr, because stdout is reserved for a command's result.
  const { output, error: failure } = spawnSync(process.execPath, [script, file], {
    stdio: ['ignore', 2, 2, 'pipe'],
    windowsHide: true,
  });
  if (failure) throw failure;
  if (!output[3]?.length) throw new Error('it ended before its top-level await had finished.');
  const { values, env, error } = JSON.parse(output[3].toString()) as Evaluated;
  if (error !== undefined) throw new Error(error);
  Object.assign(process.env, env);
  return values;
}

export function readConfigFile(file: string): unknown {
  const text = decodeSettings(fs.readFileSync(file));
  if (/\.json$/i.test(file)) return parseJson(text);
  try {
    return requireDefault(file, text, { moduleCache: false });
  } catch (error) {
    if (mayBeTopLevelAwait(error)) return evaluateInChildProcess(file);
    throw error;
  }
}
