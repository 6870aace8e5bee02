/** What the titles of a test's steps tell about a test whose trace is missing, or cannot be read. */
import type { TestCase, TestResult, TestStep } from '@playwright/test/reporter';
import { NAMES_PASSWORD, Redactor } from '../src/util/redaction';

const PAGE_CALL =
  /^(Navigate|Reload|Set content|Click|Double click|Tap|Hover|Fill|Type|Press|Check|Uncheck|Select|Drag|Mouse)\b/;
/** Older Playwrights put the locator in the title, where newer ones have a subtitle. */
const TYPING_CALL =
  /^(?:Fill|Type|Insert|Press sequentially) "(.*)"(?: ((?:locator|frameLocator|getBy\w+)\(.*))?$/s;

function listCalls(steps: TestStep[]): TestStep[] {
  return steps.flatMap((step) => [...(step.category === 'pw:api' ? [step] : []), ...listCalls(step.steps)]);
}

export function usesPage({ steps }: TestResult): boolean {
  return listCalls(steps).some(({ title }) => PAGE_CALL.test(title));
}

/** Knows all that any attempt typed, since a step does not say what kind of field it typed into. */
export function learnTypedText({ results }: TestCase): Redactor {
  const redactor = new Redactor();
  for (const { title, subtitle = '' } of results.flatMap(({ steps }) => listCalls(steps))) {
    const [, text, locator = subtitle] = TYPING_CALL.exec(title) ?? [];
    if (text) redactor.add(text, NAMES_PASSWORD.test(locator) ? 'password' : 'unknown');
  }
  return redactor;
}
