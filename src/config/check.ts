/** Checks options, and explains each error: the option's name, the allowed values, and the closest valid one. */
import type { z } from 'zod';
import { OptionsError } from './error';
import { optionsSchema } from './options';
import { type Shape, shapesAt } from './shape';
import { adviseOnName, findMisspelt } from './unknown-option';

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

const MAX_PROBLEMS = 10;
const SECRET_NAME = /key$|token|secret|password|header/i;

/** `source` says where the options were written, such as "screenwright.config.ts". `page` of the manual lists them. */
export function checkOptions<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  source: string,
  page = 'options',
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = listProblems(result.error, schema, value, page).map(({ text }) => text);
  const lines = [...new Set(problems)].slice(0, MAX_PROBLEMS).map((problem) => `  ${problem}`);
  throw new OptionsError([`Screenwright: wrong options in ${source}:`, ...lines].join('\n'));
}

/** A message for each problem, with the path to its value. `key` is set when the problem is an unknown key. */
export function listProblems(
  error: z.ZodError,
  schema: z.ZodType,
  value: unknown,
  page: string,
): { text: string; path: PropertyKey[]; key: string | undefined }[] {
  return error.issues
    .flatMap((issue) => likeliestIssues(issue, []))
    .flatMap((issue) => {
      const keys = issue.code === 'unrecognized_keys' ? issue.keys.slice(0, MAX_PROBLEMS) : [];
      const texts = explain({ ...issue, keys } as Issue, schema, value, page);
      return texts.map((text, index) => ({ text, path: issue.path, key: keys[index] }));
    });
}

/** Of a union's failures, those of the branch that the user most likely meant. */
function likeliestIssues(issue: Issue, parent: Path): Issue[] {
  const path = [...parent, ...issue.path];
  if (issue.code !== 'invalid_union') return [{ ...issue, path }];
  const isOtherKind = (inner: Issue) =>
    inner.path.length === 0 && ['invalid_type', 'invalid_value', 'custom'].includes(inner.code);
  const [branch] = issue.errors
    .filter((issues) => issues.some(({ code }) => code === 'unrecognized_keys') || !issues.some(isOtherKind))
    .sort((a, b) => a.length - b.length);
  return branch ? branch.flatMap((inner) => likeliestIssues(inner, path)) : [{ ...issue, path }];
}

function explain(issue: Issue, schema: z.ZodType, root: unknown, page: string): string[] {
  const forms = shapesAt(schema, issue.path);
  if (issue.code === 'unrecognized_keys') {
    const names = [...new Set(forms.flatMap((form) => Object.keys(form.properties ?? {})))].sort();
    return issue.keys.map((key) => {
      const name = formatPath([...issue.path, key]);
      if (names.includes(key)) return `${name} does not go with the options beside it.`;
      const isVideoLevel = names.includes('resolution');
      const advice =
        isVideoLevel && Object.hasOwn(optionsSchema.shape, key)
          ? "Set it for the whole run, in the reporter's options or screenwright.config.ts."
          : adviseOnName(key, names, isVideoLevel ? 'options' : page);
      return `${name} is not an option here. ${advice}`;
    });
  }
  const value = issue.path.reduce((part, key) => (part as Record<PropertyKey, unknown>)?.[key], root);
  const allowed = [...new Set(forms.flatMap(describe))];
  const hasOwnMessage = issue.code === 'custom' || issue.code === 'invalid_format' || allowed.length === 0;
  const rule = hasOwnMessage ? issue.message : `must be ${orList(allowed)}`;
  const name = formatPath(issue.path);
  if (SECRET_NAME.test(name)) return [`${name} ${rule}.`];
  const words = forms.flatMap((form) => form.enum ?? [form.const]).filter((word) => typeof word === 'string');
  const meant = typeof value === 'string' && findMisspelt(value, words);
  const hint = meant ? ` Did you mean "${meant}"?` : '';
  return [`${name} ${rule}; got ${show(value)}.${hint}`];
}

function formatPath(path: Path): string {
  const name = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  return name.slice(1) || 'The options';
}

function describe(form: Shape): string[] {
  if (form.const !== undefined || form.enum) return (form.enum ?? [form.const]).map(show);
  switch (form.type) {
    case 'integer':
    case 'number':
      return [`a ${form.type === 'integer' ? 'whole ' : ''}number${range(form.minimum, form.maximum)}`];
    case 'boolean':
      return ['true', 'false'];
    case 'string':
      return [form.format === 'file-path' ? 'a path' : `a ${form.minLength ? 'non-empty ' : ''}string`];
    case 'array': {
      const length = range(form.minItems, form.maxItems);
      return [length ? `a list with a length${length}` : 'a list'];
    }
    case 'object':
      return ['an object'];
    default:
      return [];
  }
}

function range(min: number | undefined, max: number | undefined): string {
  if (min === undefined) return max === undefined ? '' : ` up to ${max}`;
  return max === undefined ? ` of ${min} or more` : ` from ${min} to ${max}`;
}

function orList(words: string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');
}

function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 80));
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value ? 'an object' : String(value ?? 'nothing');
}
