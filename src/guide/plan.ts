/** Turns a take into a guide. Pure. */

import { stepRoles } from '../direct/step-roles';
import type { ListedAction } from '../labels/actions';
import { actionLabel } from '../labels/label';
import { startsChapter } from '../take/chapters';
import type { EventOf, Take, TakeEvent } from '../take/schema';
import { overlapArea, type Rect } from '../util/geometry';
import {
  type Figure,
  type Guide,
  plainText,
  type Section,
  type Sentence,
  type Shot,
  type Step,
  type Translate,
} from './guide';
import {
  actionSentences,
  dialogSentence,
  PAGE_WORDS,
  resultAlt,
  resultSentence,
  saysTheSame,
} from './sentences';
import { movesPage, Shots } from './shots';
import { groupSteps } from './step-groups';

type Assertion = EventOf<'assertion'>;

/** Actions of one step that one picture can show. */
interface View {
  actions: ListedAction[];
  /** Parts of the form that were asserted meanwhile. */
  checked: Rect[];
}

function findHeadings(events: readonly TakeEvent[]): Set<number> {
  const roles = stepRoles(events);
  return new Set(
    events.flatMap((event, index) => (startsChapter(event) || roles.get(index)?.scene ? index : [])),
  );
}

const markOf = ({ ink, target }: Assertion): Rect[] => [ink ?? target ?? []].flat();

/** Scripts with no spaces between words have none between sentences. */
function joinTexts(texts: string[]): string {
  const separator = (text: string) => (/[。！？]$/.test(text) ? '' : /[\p{P}]$/u.test(text) ? ' ' : '. ');
  return texts.reduce((all, text) => (all ? all + separator(all) + text : text), '');
}

class Planner {
  readonly sections: Section[] = [{ steps: [] }];
  private readonly shots: Shots;
  private readonly headings: Set<number>;
  /** By event index. */
  private readonly actions = new Map<
    number,
    { action: ListedAction; group: ListedAction[]; position: number }
  >();
  /** An older take has none, and says only where the viewer should look. */
  private readonly hasAssertions: boolean;
  /** The author's words that no step has yet. */
  private texts: string[] = [];
  private stepTitle: string | undefined;
  private view: View | undefined;
  /** The step has more actions to come. */
  private isMidStep = false;
  private result: { figure: Figure; assertions: Assertion[] } | undefined;
  private lastShot: Shot | undefined;
  private lastAction: ListedAction | undefined;
  private stepCount = 0;

  constructor(
    private readonly take: Take,
    private readonly translate: Translate,
  ) {
    this.hasAssertions = take.events.some(({ type }) => type === 'assertion');
    this.shots = new Shots(take);
    this.headings = findHeadings(take.events);
    for (const group of groupSteps(take.events, this.headings))
      for (const action of group)
        this.actions.set(action.eventIndex, { action, group, position: this.actions.size });
    for (const [index, event] of take.events.entries()) this.read(event, index);
    this.endTest(take.events.length);
    this.addRemark();
  }

  private get section(): Section {
    return this.sections.at(-1) as Section;
  }

  private read(event: TakeEvent, index: number): void {
    if (movesPage(event)) this.endView();
    if (event.type === 'transition' && event.startsTest) this.endTest(index);
    else if (event.type === 'scene' || event.type === 'step') this.readTitle(event, index);
    else if (event.type === 'step-end') this.stepTitle = undefined;
    else if (event.type === 'narration' || event.type === 'caption') this.readText(event.text);
    else if (event.type === 'action') this.readAction(index);
    else if (event.type === 'assertion') this.readAssertion(event, index);
    else if (event.type === 'footage' && event.focus && !this.hasAssertions)
      this.readAssertion({ type: 'assertion', target: event.focus }, index);
    else if (event.type === 'highlight') this.readHighlight(event, index);
    else if (event.type === 'dialog') {
      const figure = this.section.steps.at(-1)?.figures.at(-1);
      figure?.sentences.push(dialogSentence(event, this.translate));
    }
  }

  private readTitle(event: EventOf<'scene' | 'step'>, index: number): void {
    if (!this.headings.has(index)) {
      if (event.type === 'step') this.stepTitle = event.title;
      return;
    }
    // A title card's narration comes before its scene.
    const before = this.take.events[index - 1];
    const spokenOverCard = before?.type === 'narration' && before.over ? this.texts.splice(-1) : [];
    this.addRemark();
    const title = this.translate(event.title);
    const description =
      event.type === 'scene' && event.description ? this.translate(event.description) : undefined;
    this.sections.push({ title, description, steps: [] });
    this.texts = spokenOverCard.filter((text) => !this.repeatsHeading(text));
    this.stepTitle = this.result = undefined;
  }

  private repeatsHeading(text: string): boolean {
    const { title = '', description = '' } = this.section;
    return [title, description, title + description].some((other) =>
      saysTheSame(text, { parts: [{ text: other }] }),
    );
  }

  private readText(original: string): void {
    const text = this.translate(original).trim();
    if (text && !this.repeatsHeading(text) && !this.texts.includes(text)) this.texts.push(text);
  }

  private takeTexts(): string {
    const title = this.stepTitle && this.texts.length === 0 ? this.translate(this.stepTitle) : undefined;
    this.stepTitle = undefined;
    return title && !this.repeatsHeading(title) ? title : joinTexts(this.texts.splice(0));
  }

  private readAction(index: number): void {
    const listed = this.actions.get(index);
    if (!listed) return;
    const { action, group, position } = listed;
    // New words after a result outside the form begin a new task, though the form is the same.
    if (action === group[0] || (this.result && this.texts.length > 0))
      this.section.steps.push({ number: ++this.stepCount, lead: '', figures: [], firstAction: position });
    const step = this.section.steps.at(-1) as Step;
    step.lead = joinTexts([step.lead, this.takeTexts()].filter(Boolean));
    this.view ??= { actions: [], checked: [] };
    this.view.actions.push(action);
    this.lastAction = action;
    this.result = undefined;
    this.isMidStep = action !== group.at(-1);
    if (this.isMidStep) return;
    this.endView();
    const [sentence] = step.figures[0]?.sentences ?? [];
    if (sentence && saysTheSame(step.lead, sentence)) step.lead = '';
  }

  private endView(): void {
    const { view } = this;
    this.view = undefined;
    if (!view) return;
    const sentences = actionSentences(view.actions, this.translate);
    const shot = this.shots.ofActions(view.actions, view.checked);
    this.addFigure(sentences, shot, actionLabel(view.actions.at(-1) as ListedAction));
  }

  private addFigure(sentences: Sentence[], shot: Shot | undefined, slug: string): Figure {
    if (this.section.steps.length === 0) this.section.steps.push({ lead: '', figures: [] });
    const step = this.section.steps.at(-1) as Step;
    const alt =
      sentences.map(plainText).join(' ') ||
      step.lead ||
      (this.section.title ?? this.translate(this.take.title));
    const figure = { sentences, shot, alt, slug };
    step.figures.push(figure);
    this.lastShot = shot ?? this.lastShot;
    return figure;
  }

  private readAssertion(assertion: Assertion, index: number): void {
    const { view, result, lastShot, shots } = this;
    const shot = shots.at(index, markOf(assertion));
    // Before the first action, an assertion only waits for the app to load.
    if (!shot || !this.lastAction || assertion.inView === false) return;
    if (view) {
      const { target } = assertion;
      if (!target || view.actions.some((action) => action.target && overlapArea(action.target, target) > 0))
        return;
      if (shots.isInForm(assertion, view.actions)) {
        view.checked.push(...shot.marks);
        return;
      }
      this.endView();
    }
    const isShown = lastShot !== undefined && shots.isSamePage(lastShot, shot);
    if (result && (isShown || !result.assertions.some(({ target }) => target))) {
      result.assertions.push(assertion);
      const sentence = resultSentence(result.assertions, this.translate);
      this.lastShot = shots.at(index, result.assertions.flatMap(markOf));
      const alt = resultAlt(sentence, this.lastAction, this.translate);
      Object.assign(result.figure, { sentences: [sentence], alt, shot: this.lastShot });
    } else if (!isShown || (shot.marks.length > 0 && this.lastAction.kind !== 'navigate')) {
      this.addResult([assertion], shot);
    }
  }

  private addResult(assertions: Assertion[], shot: Shot): void {
    // The words of a step that only checks something stand before its picture.
    if (!this.isMidStep && (this.texts.length > 0 || this.stepTitle))
      this.section.steps.push({ lead: this.takeTexts(), figures: [] });
    const sentence = resultSentence(assertions, this.translate);
    const figure = this.addFigure([sentence], shot, 'result');
    figure.alt = resultAlt(sentence, this.lastAction, this.translate);
    this.result = { figure, assertions };
  }

  private readHighlight({ target, label }: EventOf<'highlight'>, index: number): void {
    if (label) this.readText(label);
    this.section.steps.push({ lead: this.takeTexts(), figures: [] });
    this.addFigure([], this.shots.at(index, [target]), label ?? 'highlight');
    this.result = undefined;
  }

  /** A test that asserts nothing at its end still shows where it led. */
  private endTest(end: number): void {
    const shot = this.shots.at(end - 1);
    const hasResult =
      this.result !== undefined || (this.lastShot && shot && this.shots.isSamePage(this.lastShot, shot));
    if (shot && !this.lastAction && !this.lastShot) {
      this.addRemark();
      this.addFigure([], shot, 'page');
    } else if (shot && !hasResult) this.addResult([], shot);
    this.lastAction = this.lastShot = this.result = undefined;
  }

  private addRemark(): void {
    if (this.texts.length > 0) this.section.steps.push({ lead: this.takeTexts(), figures: [] });
  }
}

export function planGuide(take: Take, translate: Translate = (text) => text): Guide {
  const { sections } = new Planner(take, translate);
  return {
    title: translate(take.title),
    sections: sections.filter(({ title, steps }) => title || steps.length > 0),
  };
}

/** Every text that a take's guide translates. */
export function guideTexts(take: Take): string[] {
  const texts: string[] = [];
  planGuide(take, (text) => {
    texts.push(text);
    return text;
  });
  return [...texts, ...Object.values(PAGE_WORDS)];
}
