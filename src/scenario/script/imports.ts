/** Finds the modules that a script imports, with the loader that runs it. */
import { isBuiltin } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Node, Program, StringLiteral } from '@babel/types';
import { createLoader } from '../../config/user-module';
import { type Diagnostic, errorAt, ScenarioError } from '../diagnostic';
import { readSource, type Source } from '../source';
import { locateNode } from './rules';
import { allNodes, isTypeScript, nodeName, parseScript } from './syntax';

const MAX_FILES = 200;
const HOLDS_NO_VALUES =
  /^(ImportDeclaration|TSType\w+|TSInterfaceDeclaration|TSExpressionWithTypeArguments)$/;

/** Each name of a module, with the file that it stands for, if there is one. */
function resolveAll({ file }: Source, ids: StringLiteral[]): { id: StringLiteral; file?: string }[] {
  const loader = createLoader(file, { fsCache: false });
  return ids
    .filter(({ value }) => !isBuiltin(value) && !value.startsWith('data:'))
    .map((id) => {
      const url = loader.esmResolve(id.value, { try: true });
      return { id, file: url && fileURLToPath(url) };
    });
}

function importedId(node: Node): StringLiteral[] {
  return 'source' in node && node.source?.type === 'StringLiteral' ? [node.source] : [];
}

/** The imports that are left once the types are gone. TypeScript drops one whose names are used only as types. */
function runTimeImports(source: Source, program: Program): StringLiteral[] {
  const nodes = allNodes(program);
  const inTypes = new Set(nodes.filter(({ type }) => HOLDS_NO_VALUES.test(type)).flatMap(allNodes));
  const used = new Set(
    nodes.filter((node) => node.type === 'Identifier' && !inTypes.has(node)).map(nodeName),
  );
  const isLoaded = (node: Node): boolean => {
    if ('exportKind' in node && node.exportKind === 'type') return false;
    if (node.type !== 'ImportDeclaration' || !isTypeScript(source)) return true;
    if (node.importKind === 'type') return false;
    return node.specifiers.length === 0 || node.specifiers.some(({ local }) => used.has(local.name));
  };
  return program.body.filter(isLoaded).flatMap(importedId);
}

export function checkImports(source: Source, program: Program): Diagnostic[] {
  return resolveAll(source, runTimeImports(source, program)).flatMap(({ id, file }) => {
    const advice = id.value.startsWith('.') ? 'A path is relative to the script.' : 'Install its package.';
    const message = `The module "${id.value}" cannot be found.`;
    return file ? [] : errorAt(locateNode(source, id), 'MISSING_FILE', message, advice);
  });
}

function directImports(source: Source, { body }: Program): string[] {
  const ids = body.flatMap(importedId).filter(({ value }) => value !== 'screenwright');
  return resolveAll(source, ids).flatMap(({ file }) =>
    file && !/[\\/]node_modules[\\/]/.test(file) ? file : [],
  );
}

/** The project's own modules that a script imports, directly or indirectly. */
export function localImports(source: Source, program: Program): string[] {
  const files = new Set(directImports(source, program));
  for (const file of files) {
    if (files.size > MAX_FILES) break;
    try {
      const imported = readSource(file);
      for (const next of directImports(imported, parseScript(imported))) files.add(next);
    } catch (error) {
      // It may be JSON. A broken module is reported when it runs.
      if (!(error instanceof ScenarioError)) throw error;
    }
  }
  return [...files];
}
