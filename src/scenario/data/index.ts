/** Reads a YAML or JSON scenario, whose steps map to `sw` calls. */
import type { ScreenwrightHelpers, ScreenwrightUseOptions } from '../../../fixtures';
import { parseResolution } from '../../config/output';
import { checkOwnOptions } from '../../config/take-options';
import { findDevice } from '../devices';
import { isError, type Place, ScenarioError } from '../diagnostic';
import { omissionWarnings } from '../omissions';
import { findOne } from '../page/find';
import type { PageOptions, ReadResult, Scenario } from '../scenario';
import type { Source } from '../source';
import { collectSecrets, referencesIn, resolveText, unsetVariableWarnings } from './environment';
import { Reader, type Step } from './reader';
import { type Document, STEPS } from './schema';
import type { StepContext } from './step';
import { type Tree, treeAt } from './tree';

type ReportInvalid = (path: string[], message: string, advice?: string) => void;

function flattenSteps(steps: Step[]): Step[] {
  return steps.flatMap((step) => [step, ...flattenSteps(step.inner)]);
}

async function runSteps(steps: Step[], sw: ScreenwrightHelpers, at: (place: Place) => void): Promise<void> {
  for (const { name, values, place, inner } of steps) {
    at(place);
    const context: StepContext = {
      sw,
      find: (target, search) => findOne(sw.page, target, search),
      resolveText: (value) => resolveText(value) as string,
      inner: () => runSteps(inner, sw, at),
    };
    const { caption, ...others } = values;
    if (name !== 'caption' && caption) await sw.caption(caption as string);
    await STEPS.get(name)?.run((name === 'caption' ? values : others) as never, context);
  }
}

function readPageOptions({ use = {} }: Document, reportInvalid: ReportInvalid): PageOptions {
  const { baseURL, viewport, device, ...rest } = use;
  const { name, advice } = device ? findDevice(device) : {};
  if (advice) reportInvalid(['use', 'device'], 'Playwright has no such device.', advice);
  const base = baseURL && resolveText(baseURL);
  if (base && !(URL.canParse(base) && /^(https?|file):/i.test(base)))
    reportInvalid(['use', 'baseURL'], 'baseURL must be a whole address, such as http://localhost:3000.');
  return {
    ...rest,
    ...(name && { device: name }),
    ...(base && { baseURL: base }),
    ...(viewport && { viewport: typeof viewport === 'string' ? parseResolution(viewport) : viewport }),
  };
}

function readVideoOptions(
  { options, outputs }: Document,
  reportInvalid: ReportInvalid,
): ScreenwrightUseOptions | undefined {
  if (outputs && options?.outputs)
    reportInvalid(['outputs'], 'outputs stands both here and in options.', 'Keep one.');
  const values = outputs ? { ...options, outputs } : options;
  try {
    checkOwnOptions([{ source: 'the scenario', values: values ?? {} }]);
  } catch (error) {
    reportInvalid(['options', 'voice'], (error as Error).message.replace(/^.*\n\s*/, ''));
  }
  return values;
}

function buildScenario(reader: Reader, source: Source, head: Document, tree: Tree, steps: Step[]): Scenario {
  const reportInvalid: ReportInvalid = (path, ...words) =>
    reader.report(source, treeAt(tree, path), 'INVALID_VALUE', ...words);
  const [use, options] = [readPageOptions(head, reportInvalid), readVideoOptions(head, reportInvalid)];
  const all = flattenSteps(steps);
  const base = treeAt(tree, ['use', 'baseURL']);
  const references = [
    ...referencesIn({ baseURL: head.use?.baseURL }, source.place(base.start, base.end)),
    ...all.flatMap(({ values, place }) => referencesIn(values, place)),
  ];
  const unset = unsetVariableWarnings(references);
  const speaks = ({ values }: Step) =>
    [values, values.slide, values.code].flat().some((part) => {
      const { narrate, narration } = (part ?? {}) as Record<string, unknown>;
      return narrate || narration;
    });
  const has = {
    scenes: all.some(({ name, values }) => name === 'scene' && values.scene !== ''),
    narration: all.some(speaks),
  };
  const list = treeAt(tree, ['steps']);
  if (!reader.diagnostics.some(isError))
    reader.diagnostics.push(...unset, ...omissionWarnings(has, source.place(list.start), 'data'));
  return {
    title: head.title,
    use,
    options,
    secrets: collectSecrets(references.filter(({ value }) => value !== head.use?.baseURL)),
    async run(sw, at) {
      if (unset.length > 0)
        throw new ScenarioError(unset.map((warning) => ({ ...warning, severity: 'error' })));
      await runSteps(steps, sw, at);
    },
  };
}

export function read(source: Source): ReadResult {
  const reader = new Reader();
  let scenario: Scenario | undefined;
  let dryRun: ReadResult['dryRun'];
  try {
    const { head, tree, steps } = reader.read(source);
    scenario = head && buildScenario(reader, source, head, tree, steps);
    dryRun = async () => {
      const { checkOwnVideoOptions, dryRunSteps } = require('./dry-run') as typeof import('./dry-run');
      const { start } = treeAt(tree, [head?.outputs ? 'outputs' : 'options']);
      return [
        ...(await checkOwnVideoOptions(scenario?.options ?? {}, source.place(start))),
        ...(await dryRunSteps(flattenSteps(steps), source.file)),
      ];
    };
  } catch (error) {
    if (!(error instanceof ScenarioError)) throw error;
    reader.diagnostics.push(...error.diagnostics);
  }
  const { diagnostics, files } = reader;
  return {
    diagnostics,
    files: [...files],
    dryRun,
    scenario: diagnostics.some(isError) ? undefined : scenario,
  };
}
