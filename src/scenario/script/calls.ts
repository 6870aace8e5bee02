/** Checks a script's `sw` calls, as far as their arguments are written out. */
import path from 'node:path';
import type { CallExpression, Node, Program } from '@babel/types';
import { adviseOnName } from '../../config/unknown-option';
import { FileArgumentError } from '../../sw/arguments';
import { type Diagnostic, errorAt } from '../diagnostic';
import { createDryHelpers, tryCall, UNKNOWN } from '../dry-run';
import type { Source } from '../source';
import { literalString } from './exports';
import { locateNode } from './rules';
import { allNodes, nodeName, unwrapTypes } from './syntax';

interface Call {
  node: CallExpression;
  method: string;
  args: unknown[];
}

function writtenValue(wrapped: Node): unknown {
  const node = unwrapTypes(wrapped);
  switch (node.type) {
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return node.value;
    case 'NullLiteral':
      return null;
    case 'UnaryExpression':
      return node.operator === '-' && node.argument.type === 'NumericLiteral'
        ? -node.argument.value
        : UNKNOWN;
    case 'ArrayExpression':
      return node.elements.map((element) => (element ? writtenValue(element) : UNKNOWN));
    case 'ObjectExpression': {
      const entries = node.properties.map((property) => {
        if (property.type !== 'ObjectProperty' || property.computed) return undefined;
        return [nodeName(property.key), writtenValue(property.value)] as const;
      });
      return entries.every((entry) => entry !== undefined) ? Object.fromEntries(entries) : UNKNOWN;
    }
    default:
      return literalString(node) ?? UNKNOWN;
  }
}

function isKnown(value: unknown): boolean {
  return value !== UNKNOWN && (typeof value !== 'object' || Object.values(value ?? {}).every(isKnown));
}

function findCalls(program: Program, sw: string): Call[] {
  return allNodes(program).flatMap((node) => {
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return [];
    const { object, property, computed } = node.callee;
    const isOfSw = object.type === 'Identifier' && object.name === sw && !computed;
    if (!isOfSw || node.arguments.some(({ type }) => type === 'SpreadElement')) return [];
    return { node, method: nodeName(property) ?? '', args: node.arguments.map(writtenValue) };
  });
}

/** The calls that are statements of the function itself, and so run once each, in order. */
function ownStatements(main: Node): Set<Node> {
  const body = 'params' in main && 'body' in main ? (main.body as Node) : undefined;
  return new Set(
    (body?.type === 'BlockStatement' ? body.body : []).flatMap((statement) => {
      if (statement.type !== 'ExpressionStatement') return [];
      const { expression } = statement;
      return expression.type === 'AwaitExpression' ? expression.argument : expression;
    }),
  );
}

/** A script may write a file before it uses it, so files are not checked. */
function ignoreFileError(error: unknown): void {
  if (!(error instanceof FileArgumentError)) throw error;
}

/** `main` is the default export, and `sw` the name of its parameter. */
export async function checkCalls(
  source: Source,
  program: Program,
  main: Node,
  sw: string,
): Promise<Diagnostic[]> {
  const dir = path.dirname(source.file);
  const calls = findCalls(program, sw);
  const inOrder = ownStatements(main);
  // A code scene depends on the files that the earlier ones opened.
  let canCheckCode = calls.every(
    ({ node, method, args }) => method !== 'code' || (inOrder.has(node) && isKnown(args)),
  );
  const shared = createDryHelpers(dir);
  const diagnostics: Diagnostic[] = [];
  for (const { node, method, args } of calls) {
    const place = locateNode(source, node.callee);
    const member: unknown = Reflect.get(inOrder.has(node) ? shared : createDryHelpers(dir), method);
    if (typeof member !== 'function') {
      const advice = adviseOnName(method, Object.keys(shared), 'specs');
      diagnostics.push(errorAt(place, 'UNKNOWN_STEP', `${sw} has no method "${method}".`, advice));
    } else if (method !== 'code' || canCheckCode) {
      const call = (): Promise<unknown> =>
        Promise.resolve(member(...args)).catch((error) => {
          if (method === 'code') canCheckCode = false;
          ignoreFileError(error);
        });
      diagnostics.push(...(await tryCall(place, call)));
    }
  }
  return diagnostics;
}
