/** Parses a script, and walks its syntax tree. */
import { parse } from '@babel/parser';
import type { Node, Program } from '@babel/types';
import { errorAt, ScenarioError } from '../diagnostic';
import type { Source } from '../source';

export function isTypeScript({ file }: Source): boolean {
  return /ts$/i.test(file);
}

export function parseScript(source: Source): Program {
  try {
    // These match what jiti can run: strict code, with TypeScript's older decorators and no JSX.
    const plugins = isTypeScript(source) ? (['typescript', 'decorators-legacy'] as const) : [];
    return parse(source.text, {
      sourceType: 'module',
      plugins: [...plugins, 'deprecatedImportAssert'],
      attachComment: false,
    }).program;
  } catch (error) {
    if (error instanceof RangeError)
      throw new ScenarioError([errorAt(source.place(), 'TOO_DEEP', 'The code nests too deeply to be read.')]);
    const { message, pos = 0 } = error as Error & { pos?: number };
    const words = `${message.replace(/\.? \(\d+:\d+\)$/, '')}.`;
    throw new ScenarioError([errorAt(source.place(pos), 'SYNTAX_ERROR', words)]);
  }
}

/** Every node, in the order of the text. */
export function allNodes(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) {
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') nodes.push(child);
  }
  return nodes.sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
}

/** Unwraps `as`, `satisfies` and `!`. */
export function unwrapTypes(node: Node): Node {
  let inner = node;
  while (/^TS(As|Satisfies|NonNull)Expression$/.test(inner.type))
    inner = (inner as { expression: Node }).expression;
  return inner;
}

/** An identifier's name, or a string literal's value. */
export function nodeName(node: Node | null | undefined): string | undefined {
  return node?.type === 'Identifier' ? node.name : node?.type === 'StringLiteral' ? node.value : undefined;
}

/** The names along a chain: four for `sw.page.locator('a').click`. A part with no name gives `''`. */
export function chainNames(expression: Node): string[] {
  const names: string[] = [];
  for (let node = unwrapTypes(expression); ; ) {
    if (node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression') {
      names.push(
        ((!node.computed || node.property.type === 'StringLiteral') && nodeName(node.property)) || '',
      );
      node = unwrapTypes(node.object);
    } else if (node.type === 'CallExpression' || node.type === 'OptionalCallExpression')
      node = unwrapTypes(node.callee);
    else return [node.type === 'Identifier' ? node.name : '', ...names.reverse()];
  }
}
