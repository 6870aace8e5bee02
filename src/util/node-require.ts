import { createRequire } from 'node:module';

/**
 * Node's own `require`. Playwright transpiles a linked copy of this package, and in a project of ES modules the
 * `require` that such a file gets has no `cache`, and ignores the `paths` of `resolve`.
 */
export const nodeRequire: NodeJS.Require = createRequire(__filename);
