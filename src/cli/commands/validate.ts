import type { Command } from 'commander';
import { formatDiagnostic, isError } from '../../scenario/diagnostic';
import { printable, shownPath } from '../../util/terminal';
import { ReportedFailure } from '../exit';

const EXAMPLES = `
Errors give status 1. Warnings do so only with --strict.

Example:
  screenwright validate scenarios/*.yaml demo.ts`;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function define(command: Command): void {
  command
    .argument('<scenario...>', 'scenario files, or folders of them')
    .option('--strict', 'fail on warnings too')
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (names: string[], { strict, json }: { strict?: boolean; json?: boolean }) => {
      const { validateScenario } = await import('../../scenario/formats.js');
      const { scenarioFiles } = await import('../scenario-files.js');
      const files = await Promise.all(
        scenarioFiles(names).map(async (file) => {
          const diagnostics = await validateScenario(file);
          return { file, ok: !diagnostics.some((one) => strict || isError(one)), diagnostics };
        }),
      );
      const ok = files.every((file) => file.ok);
      if (json) console.log(JSON.stringify({ ok, files }, null, 2));
      for (const { file, ok: isValid, diagnostics } of json ? [] : files) {
        const errors = diagnostics.filter(isError).length;
        const counts = `${counted(errors, 'error')}, ${counted(diagnostics.length - errors, 'warning')}`;
        for (const diagnostic of diagnostics) console.log(`${formatDiagnostic(diagnostic)}\n`);
        console.log(
          printable(
            `${isValid ? '✓' : '✘'} ${shownPath(file)}: ${diagnostics.length > 0 ? counts : 'valid'}`,
          ),
        );
      }
      if (!ok) throw new ReportedFailure();
    });
}
