/** Lint rules for a script scenario. They read the syntax tree, so they ignore text in strings and comments. */
import type { Node, Program } from '@babel/types';
import { type Diagnostic, errorAt, type Place } from '../diagnostic';
import { omissionWarnings } from '../omissions';
import type { Source } from '../source';
import { allNodes, chainNames, isTypeScript, nodeName } from './syntax';

const TEST_LIBRARY = /^((node:)?assert(\/strict)?|node:test|expect|chai|vitest|jest|mocha|@jest\/globals)$/;
const TEST_NAMES = ['expect', 'assert', 'test'];
const HAS_TEST_NAMES = /^(@playwright\/test|playwright\/test|screenwright)$/;
const LOCATING = /^(getBy\w+|locator|frameLocator|contentFrame|first|last|nth|filter|and|or)$/;
const IN_SW: Record<string, string> = {
  goto: 'navigate',
  waitForTimeout: 'wait',
  selectOption: 'select',
  type: 'fill',
  dragAndDrop: 'drag',
  ...Object.fromEntries(['click', 'dblclick', 'hover', 'check', 'fill', 'press'].map((name) => [name, name])),
};

type Call = { node: Node; names: string[]; arguments: Node[] };

export function locateNode(source: Source, { start, end }: Node): Place {
  return source.place(start ?? 0, end ?? 0);
}

function callsIn(nodes: Node[]): Call[] {
  return nodes.flatMap((node) =>
    node.type === 'CallExpression' || node.type === 'OptionalCallExpression'
      ? [{ node: node.callee, names: chainNames(node.callee), arguments: node.arguments }]
      : [],
  );
}

function importsHelpers({ body }: Program): boolean {
  return body.some(
    (node) =>
      node.type === 'ImportDeclaration' &&
      node.source.value === 'screenwright' &&
      node.specifiers.some(
        (one) =>
          one.type === 'ImportNamespaceSpecifier' ||
          (one.type === 'ImportSpecifier' && nodeName(one.imported) === 'ScreenwrightHelpers'),
      ),
  );
}

/** Each import of an assertion or a test library, with the local name of an assertion. */
function assertionImports({ body }: Program, calls: Call[]): { node: Node; local?: string }[] {
  const required = calls.filter(({ names, arguments: [id] }) => {
    const isLoad = names[0] === 'require' && id?.type === 'StringLiteral';
    return isLoad && (TEST_LIBRARY.test(id.value) || id.value === '@playwright/test');
  });
  const imported = body.flatMap((node): { node: Node; local?: string }[] => {
    if (node.type !== 'ImportDeclaration' || node.importKind === 'type') return [];
    const isLibrary = TEST_LIBRARY.test(node.source.value);
    if (isLibrary && node.specifiers.length === 0) return [{ node }];
    return node.specifiers.flatMap((one) => {
      if (one.type === 'ImportSpecifier' && one.importKind === 'type') return [];
      const name = one.type === 'ImportSpecifier' ? (nodeName(one.imported) as string) : one.local.name;
      const isNamed =
        TEST_NAMES.includes(name) && (name !== 'test' || HAS_TEST_NAMES.test(node.source.value));
      const asserts = name === 'expect' || /assert/.test(name + node.source.value);
      return isLibrary || isNamed ? [{ node: one, local: asserts ? one.local.name : undefined }] : [];
    });
  });
  return [...imported, ...required];
}

/** Whether this is `const { page } = sw` or `const page = sw.page`. */
function takesPageFromSw(node: Node, sw: string): boolean {
  if (node.type !== 'VariableDeclarator' || !node.init) return false;
  const from = chainNames(node.init).join('.');
  if (node.id.type !== 'ObjectPattern') return nodeName(node.id) === 'page' && from === `${sw}.page`;
  return from === sw && node.id.properties.some((one) => 'key' in one && nodeName(one.key) === 'page');
}

/** `sw.page.getByRole(…)` only describes an element, which `sw` takes as a target. */
function isRawPageCall({ names }: Call, sw: string, isPageOfSw: boolean): boolean {
  const [first, second] = names;
  const isLocating = LOCATING.test(names.at(-1) as string);
  if (first === 'page') return names.length > 1 && !(isPageOfSw && isLocating);
  return first === sw && second === 'page' && !isLocating;
}

/** Keeps only the last call of each chain, so that a chain is reported once. */
function outermost(calls: Call[]): Call[] {
  return [...new Map(calls.toReversed().map((call) => [call.node.start, call])).values()].reverse();
}

/** `main` is the default export, and `sw` the name of its parameter. */
export function checkRules(source: Source, program: Program, main: Place, sw: string): Diagnostic[] {
  const nodes = allNodes(program);
  const calls = callsIn(nodes);
  const imports = assertionImports(program, calls);
  const assertions = new Set(['expect', 'assert', ...imports.flatMap(({ local }) => local ?? [])]);
  const called = new Set(calls.map(({ names }) => names.at(-1)));
  const keys = new Set(nodes.map((node) => node.type === 'ObjectProperty' && nodeName(node.key)));
  const has = {
    scenes: called.has('scene'),
    waits: called.has('wait') || called.has('hold'),
    narration: called.has('narrate') || keys.has('narration') || keys.has('narrate'),
  };
  const isPageOfSw = nodes.some((node) => takesPageFromSw(node, sw));
  // JavaScript has no types to import.
  const lacksImport = isTypeScript(source) && !importsHelpers(program);
  return [
    ...(lacksImport
      ? [
          errorAt(
            source.place(),
            'MISSING_IMPORT',
            'Missing ScreenwrightHelpers import.',
            "Add: import type { ScreenwrightHelpers } from 'screenwright';",
          ),
        ]
      : []),
    ...imports.map(({ node }) =>
      errorAt(
        locateNode(source, node),
        'ASSERTION_IMPORT',
        'A scenario imports no assertions and no test library.',
        'Remove the import. A demo that asserts belongs in a spec, with the sw fixture.',
      ),
    ),
    ...outermost(calls).flatMap((call) => {
      const place = () => locateNode(source, call.node);
      if (assertions.has(call.names[0] as string))
        return errorAt(
          place(),
          'ASSERTION_CALL',
          `${call.names[0]} is an assertion.`,
          'Remove it: each action waits for its own target.',
        );
      if (!isRawPageCall(call, sw, isPageOfSw)) return [];
      const method = call.names.at(-1) as string;
      const advice = Object.hasOwn(IN_SW, method)
        ? `Use ${sw}.${IN_SW[method]}().`
        : `Use the ${sw}.* helpers, or write this demo as a spec.`;
      return errorAt(place(), 'RAW_PAGE_CALL', `${method}() is called on the page itself.`, advice);
    }),
    ...omissionWarnings(has, main, 'script'),
  ];
}
