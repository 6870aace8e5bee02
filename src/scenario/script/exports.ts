/** Finds a script's exports in its syntax tree, without running it. */
import type { Node, Program } from '@babel/types';
import { chainNames, nodeName, unwrapTypes } from './syntax';

function listDeclarations(statement: Node): [name: string | undefined, value: Node][] {
  if (statement.type === 'FunctionDeclaration') return [[nodeName(statement.id), statement]];
  if (statement.type === 'VariableDeclaration')
    return statement.declarations.flatMap(({ id, init }) =>
      init ? [[nodeName(id), unwrapTypes(init)] as [string, Node]] : [],
    );
  const isExport =
    statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  return isExport && statement.declaration ? listDeclarations(statement.declaration) : [];
}

function listExports(statement: Node): [name: string | undefined, value: Node][] {
  if (statement.type === 'ExportDefaultDeclaration') return [['default', statement.declaration]];
  if (statement.type === 'TSExportAssignment') return [['default', statement.expression]];
  if (statement.type === 'ExportNamedDeclaration') {
    const listed = statement.specifiers.map((specifier): [string | undefined, Node] => [
      nodeName(specifier.exported),
      specifier.type === 'ExportSpecifier' && !statement.source ? specifier.local : specifier,
    ]);
    return [...listDeclarations(statement), ...listed];
  }
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
    return [];
  const [, isCommonJs, name = 'default'] =
    /^(module\.exports|exports)(?:\.(\w+))?$/.exec(chainNames(statement.expression.left).join('.')) ?? [];
  return isCommonJs ? [[name, statement.expression.right]] : [];
}

/** The value that is exported under `name`, followed to its declaration. */
export function findExport({ body }: Program, name: string): Node | undefined {
  const value = new Map(body.flatMap(listExports)).get(name);
  const node = value && unwrapTypes(value);
  return node?.type === 'Identifier'
    ? (new Map(body.flatMap(listDeclarations)).get(node.name) ?? node)
    : node;
}

export function literalString(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  return node?.type === 'TemplateLiteral' && node.expressions.length === 0
    ? (node.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}
