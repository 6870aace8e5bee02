/** The kinds of scenario file, by extension. */
import fs from 'node:fs';
import path from 'node:path';
import { type Diagnostic, errorAt, isError, ScenarioError } from './diagnostic';
import type { Format, ReadResult, Scenario } from './scenario';
import { readSource } from './source';

const FORMATS: { extensions: string[]; load(): Format }[] = [
  { extensions: ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'], load: () => require('./script') },
  { extensions: ['.yaml', '.yml', '.json'], load: () => require('./data') },
  { extensions: ['.pop'], load: () => require('./pop') },
];

export const EXTENSIONS = FORMATS.flatMap(({ extensions }) => extensions);

function findFormat(file: string): { extensions: string[]; load(): Format } | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(path.extname(file).toLowerCase()));
}

export function isScenarioName(file: string): boolean {
  return findFormat(file) !== undefined;
}

/** A file, or the scenarios in a folder. There, a name that begins with `_` marks a part for others to include. */
export function scenariosAt(place: string): string[] {
  if (!fs.statSync(place, { throwIfNoEntry: false })?.isDirectory()) return [place];
  const isOther = /^[_.]|\.(spec|test|config|d)\.\w+$|^(package|tsconfig|translations)\.json$/;
  const names = fs.readdirSync(place).filter((name) => isScenarioName(name) && !isOther.test(name));
  if (names.length === 0) throw new Error(`The folder ${place} holds no scenario.`);
  return names.sort().map((name) => path.join(place, name));
}

/** Returns problems in the file as diagnostics, instead of throwing them. */
export function readScenario(file: string): ReadResult {
  try {
    const format = findFormat(file);
    if (!format) throw new Error(`${file} is no scenario. Its name must end in ${EXTENSIONS.join(', ')}.`);
    const source = readSource(file);
    if (source.text.trim() === '') {
      const advice = '"screenwright init" writes a scenario to start from.';
      return { diagnostics: [errorAt(source.place(), 'EMPTY_INPUT', 'The file is empty.', advice)] };
    }
    const reading = format.load().read(source);
    return { ...reading, diagnostics: [...source.warnings, ...reading.diagnostics] };
  } catch (error) {
    if (error instanceof ScenarioError) return { diagnostics: error.diagnostics };
    throw error;
  }
}

/** Everything that can be found wrong with a file before it runs. */
export async function validateScenario(file: string): Promise<Diagnostic[]> {
  const { diagnostics, scenario, dryRun } = readScenario(file);
  return [...((scenario && (await dryRun?.())) ?? []), ...diagnostics];
}

/** `send-an-invoice.yaml` gives "Send an invoice". */
function titleFromFileName(file: string): string {
  const [first = '', ...rest] = path
    .parse(file)
    .name.replace(/[-_\s]+/g, ' ')
    .trim();
  return first.toUpperCase() + rest.join('') || 'Scenario';
}

/** Throws a `ScenarioError` for a file that cannot be run. */
export function loadScenario(file: string): Scenario {
  const { scenario, diagnostics } = readScenario(file);
  if (!scenario) throw new ScenarioError(diagnostics.filter(isError));
  return { ...scenario, title: scenario.title ?? titleFromFileName(file) };
}
