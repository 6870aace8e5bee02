/** Checks a YAML or JSON scenario, and the files that it includes. */
import fs from 'node:fs';
import path from 'node:path';
import type { z } from 'zod';
import { listProblems } from '../../config/check';
import { filesIn, mapFiles, shapesAt } from '../../config/shape';
import { adviseOnName } from '../../config/unknown-option';
import { stillNameProblem } from '../../take/still-names';
import { shownPath } from '../../util/terminal';
import { type Diagnostic, errorAt, type Place, ScenarioError } from '../diagnostic';
import { LIMITS } from '../limits';
import { fileProblem, readSource, type Source } from '../source';
import { type Document, documentSchema, STEPS } from './schema';
import { failAt, type Span, type Tree, treeAt } from './tree';
import { typedValue } from './typing';

export interface Step {
  name: string;
  values: Record<string, unknown>;
  place: Place;
  inner: Step[];
}

type Parsed = { source: Source; tree: Tree };

/** These keys are steps on their own, and options when they appear beside another step. */
const STEPS_ALSO_OPTIONS = ['zoom', 'caption'];
const MAX_ERRORS = 50;
const EXAMPLE = 'A step looks like "- click: Save". "screenwright schema" lists them all.';

function parse(source: Source): Parsed {
  const isJson = /\.json$/i.test(source.file);
  const tree = isJson
    ? (require('./json') as typeof import('./json')).parseJson(source)
    : (require('./yaml') as typeof import('./yaml')).parseYaml(source);
  if (!tree) failAt(source, { start: 0, end: 1 }, 'EMPTY_INPUT', 'The file has no steps.', EXAMPLE);
  if (tree.kind === 'scalar')
    failAt(source, tree, 'INVALID_VALUE', 'A scenario is a map with steps, or a list of steps.', EXAMPLE);
  if (tree.kind === 'map') return { source, tree };
  const key = { ...tree, kind: 'scalar', text: 'steps', isQuoted: false } as const;
  return { source, tree: { ...tree, kind: 'map', entries: new Map([['steps', { key, value: tree }]]) } };
}

export class Reader {
  readonly diagnostics: Diagnostic[] = [];
  /** Every file that the scenario names. */
  readonly files = new Set<string>();
  private readonly included = new Map<string, Parsed>();
  private readonly reported = new Set<string>();
  private readonly stillNames: string[] = [];
  private stepCount = 0;

  /** `head` is undefined if a top-level key is invalid. */
  read(source: Source): { head?: Document; tree: Tree; steps: Step[] } {
    const { tree } = parse(source);
    const head = this.check(documentSchema, source, tree) as Document | undefined;
    return {
      head,
      tree,
      steps: this.readSteps(source, treeAt(tree, ['steps']), [fs.realpathSync(source.file)], 0),
    };
  }

  report(source: Source, { start, end }: Span, code: string, message: string, advice?: string): undefined {
    const key = JSON.stringify([source.file, start, message]);
    if (!this.reported.has(key))
      this.diagnostics.push(errorAt(source.place(start, end), code, message, advice));
    this.reported.add(key);
    if (this.reported.size >= MAX_ERRORS) throw new ScenarioError([]);
    return undefined;
  }

  /** The typed value, with no defaults added and its paths made absolute. */
  private check(schema: z.ZodType, source: Source, tree: Tree): Record<string, unknown> | undefined {
    const value = typedValue(tree, shapesAt(schema, [])) as Record<string, unknown>;
    const { error } = schema.safeParse(value);
    if (!error) return mapFiles(schema, value, (file) => path.resolve(path.dirname(source.file), file));
    for (const { text, path: at, key } of listProblems(error, schema, value, 'scenarios')) {
      const holder = treeAt(tree, at);
      const span = (key !== undefined && holder.kind === 'map' && holder.entries.get(key)?.key) || holder;
      const [message = text, advice] = text.split(/ (?=Did you mean |See docs\/)(.*)/s);
      this.report(source, span, key === undefined ? 'INVALID_VALUE' : 'UNKNOWN_KEY', message, advice);
    }
    return undefined;
  }

  /** `chain` holds the real paths of the including files, to detect cycles. */
  private readSteps(source: Source, list: Tree, chain: string[], depth: number): Step[] {
    if (list.kind !== 'list') return [];
    if (depth > LIMITS.nesting)
      failAt(source, list, 'TOO_DEEP', `Steps may nest ${LIMITS.nesting} deep at most.`);
    return list.items.flatMap((item) => this.readStep(source, item, chain, depth + 1) ?? []);
  }

  private readStep(source: Source, tree: Tree, chain: string[], depth: number): Step | undefined {
    if (++this.stepCount > LIMITS.steps)
      failAt(
        source,
        tree,
        'TOO_LARGE',
        `A scenario may have ${LIMITS.steps.toLocaleString('en-US')} steps at most, with its includes.`,
      );
    const keys = tree.kind === 'map' ? [...tree.entries.values()].map(({ key }) => key) : [];
    if (!keys[0]) return this.report(source, tree, 'INVALID_VALUE', 'This is not a step.', EXAMPLE);
    const named = keys.filter(({ text }) => STEPS.has(text));
    const [main, second] = named.filter(({ text }) => !STEPS_ALSO_OPTIONS.includes(text));
    if (main && second) {
      const message = `"${main.text}" and "${second.text}" are two steps.`;
      return this.report(
        source,
        second,
        'TWO_STEPS',
        message,
        second.text === 'narrate'
          ? 'To speak over a step, use "narration".'
          : 'Give each an item of its own in the list.',
      );
    }
    const key = main ?? named.find(({ text }) => text === 'zoom') ?? named[0];
    if (!key) {
      const advice = adviseOnName(keys[0].text, [...STEPS.keys()], 'scenarios');
      return this.report(
        source,
        keys[0],
        'UNKNOWN_STEP',
        `"${keys[0].text.slice(0, 60)}" is not a step.`,
        advice,
      );
    }

    const { schema } = STEPS.get(key.text) as { schema: z.ZodObject };
    const values = this.check(schema, source, tree);
    const own = treeAt(tree, [key.text]);
    const nested = treeAt(tree, [key.text === 'narrate' ? 'steps' : key.text]);
    const inner = ['narrate', 'offCamera', 'live'].includes(key.text)
      ? this.readSteps(source, nested, chain, depth)
      : [];
    if (!values) return undefined;
    const span = { start: key.start, end: Math.max(key.end, own.end) };
    for (const file of filesIn(schema, values)) {
      this.files.add(file);
      const problem = fileProblem(file);
      if (problem)
        return this.report(
          source,
          span,
          'MISSING_FILE',
          `${shownPath(file)} ${problem}.`,
          'A path is relative to the file that holds it.',
        );
    }
    if (key.text === 'scene' && !values.slide && (values.scene as string).trim() === '')
      return this.report(
        source,
        own,
        'INVALID_VALUE',
        'scene must not be empty.',
        'For a blank card, add "slide: true".',
      );
    if (key.text === 'still') {
      const problem = stillNameProblem(values.still as string, this.stillNames);
      if (problem) return this.report(source, own, 'INVALID_VALUE', `still ${problem}.`, 'Rename the still.');
      this.stillNames.push(values.still as string);
    }
    if (key.text === 'include')
      inner.push(...(this.include(source, own, values.include as string, chain, depth) ?? []));
    return { name: key.text, values, place: source.place(span.start, span.end), inner };
  }

  private include(
    from: Source,
    span: Span,
    file: string,
    chain: string[],
    depth: number,
  ): Step[] | undefined {
    if (!/\.(ya?ml|json)$/i.test(file))
      return this.report(from, span, 'INVALID_VALUE', 'Only a .yaml, .yml or .json file can be included.');
    const real = fs.realpathSync(file);
    if (chain.includes(real)) {
      const cycle = [...chain.slice(chain.indexOf(real)), real].map(shownPath).join(' → ');
      return this.report(
        from,
        span,
        'INCLUDE_CYCLE',
        `These files include each other: ${cycle}.`,
        'Move the shared steps to a file that includes neither.',
      );
    }
    if (chain.length > LIMITS.includeDepth)
      failAt(from, span, 'TOO_DEEP', `Includes may nest ${LIMITS.includeDepth} deep at most.`);
    let parsed = this.included.get(file);
    if (!parsed) {
      parsed = parse(readSource(file));
      this.included.set(file, parsed);
      this.diagnostics.push(...parsed.source.warnings);
      this.check(documentSchema, parsed.source, parsed.tree);
    }
    return this.readSteps(parsed.source, treeAt(parsed.tree, ['steps']), [...chain, real], depth);
  }
}
