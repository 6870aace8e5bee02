/** Sets up jiti, which runs a user's config and scenarios in TypeScript or JavaScript, as ES modules or CommonJS. */
import path from 'node:path';

type CreateJiti = typeof import('jiti').createJiti;
type JitiOptions = Parameters<CreateJiti>[1];

interface MetaPath {
  node: { meta: { name: string } };
  replaceWithSourceString(code: string): void;
}

const IMPORT_META =
  "{ url: module.require('node:url').pathToFileURL(module.filename).href, filename: module.filename, dirname: module.path }";

/** A Babel plugin. jiti replaces `import.meta.url` and the like, but not `const { url } = import.meta`. */
const wholeImportMeta = {
  visitor: {
    MetaProperty(meta: MetaPath): void {
      if (meta.node.meta.name === 'import') meta.replaceWithSourceString(`(${IMPORT_META})`);
    },
  },
};

export function createLoader(file: string, options: JitiOptions = {}): ReturnType<CreateJiti> {
  const { createJiti } = require('jiti') as typeof import('jiti');
  return createJiti(file, {
    // Without it, a default import reads `.default`, which built-in and CommonJS modules do not have.
    interopDefault: true,
    tsconfigPaths: true,
    transformOptions: {
      babel: { plugins: [wholeImportMeta], parserOpts: { plugins: ['importAssertions'] } },
    },
    ...options,
  });
}

/** `text` is the decoded file, which jiti and Node would read as UTF-8. */
function evaluate(file: string, text: string, options: JitiOptions, async: boolean): unknown {
  const ext = path.extname(file).toLowerCase();
  return createLoader(file, options).evalModule(text, { filename: file, ext, async, forceTranspile: true });
}

function defaultExport(loaded: unknown): unknown {
  return (loaded as { default?: unknown } | undefined)?.default ?? loaded;
}

/** The default export, or `module.exports`. */
export async function importDefault(file: string, text: string, options: JitiOptions): Promise<unknown> {
  return defaultExport(await evaluate(file, text, options, true));
}

/** As `importDefault`, but it throws on a top-level `await`. */
export function requireDefault(file: string, text: string, options: JitiOptions): unknown {
  return defaultExport(evaluate(file, text, options, false));
}
