/** Fails when a source file imports from a folder that the table below does not allow. */
import { findForbiddenImports } from './lib/imports.mjs';
import { inProject } from './lib/project.mjs';

/** What each folder may import, besides its own files. A folder that is not listed may import nothing. */
const ALLOWED = {
  util: '',
  take: 'util',
  config: 'util take',
  record: 'util take config',
  trace: 'util take config record',
  sw: 'util take config record',
  media: 'util config',
  voice: 'util config media',
  subtitles: 'util take config',
  labels: 'util take',
  direct: 'util take config subtitles',
  render: 'util take config subtitles direct',
  report: 'util config',
  guide: 'util take config labels direct render report',
  diff: 'util take labels direct render report',
  compose: 'util take labels guide diff config media voice subtitles direct render report',
  fixtures: 'util take config record sw',
  reporter: 'util take config trace compose report',
  scenario: 'util take config sw fixtures',
  capture: 'util config record scenario fixtures',
  codegen: 'util config record scenario capture',
  cli: 'util take config record trace sw media voice render report diff compose fixtures reporter scenario capture codegen',
  node: 'config compose',
};

const problems = findForbiddenImports(inProject(), ALLOWED);
for (const problem of problems) console.error(problem);
if (problems.length > 0) {
  console.error('Move the code, or allow the import in scripts/check-imports.mjs.');
  process.exitCode = 1;
}
