/** Keeps masked and hidden elements out of the pictures, and tells the redactor what text the masked ones hold. */
import type { Frame, Page } from '@playwright/test';
import { redactor as processRedactor, type Redactor } from '../util/redaction';
import { askAbout, askAboutAll, type Handle } from './agent-calls';
import { framesAround } from './element-geometry';
import { quoteSelector } from './internals/client';
import type { CoverKind } from './page/covers';
import type { PageSet } from './page-set';
import { watchMask } from './typed-secrets';

const MAX_ATTEMPTS = 3;

interface Cover {
  selector: string;
  kind: CoverKind;
  /** The selector as the author wrote it. It is set when the selector is first looked for. */
  quoted?: string;
  hasMatched?: boolean;
}

export class Secrets {
  private readonly covers: Cover[] = [];

  constructor(
    private readonly pageSet: PageSet,
    private readonly warn: (warning: string) => void,
    private readonly redactor: Redactor = processRedactor,
  ) {}

  /** The selector is looked for in every frame of every page, at each picture. */
  cover(selector: string, kind: CoverKind): void {
    this.covers.push({ selector, kind });
    if (kind === 'mask') watchMask(selector);
  }

  /** How many masks and `hide`s there are, from the options and from `sw`. */
  get coverCount(): number {
    return new Set(this.covers.map(({ kind, selector }) => `${kind} ${selector}`)).size;
  }

  /** A misspelt selector covers nothing, and nothing else would tell the author. */
  unmatchedWarnings(): string[] {
    const matched = new Set(this.covers.filter((cover) => cover.hasMatched).map((cover) => cover.selector));
    const warnings = this.covers
      .filter(({ selector, quoted }) => quoted && !matched.has(selector))
      .map(({ kind, quoted }) => `The ${kind} ${quoted} matched nothing in any picture. Check its selector.`);
    return [...new Set(warnings)];
  }

  /** Whether a mask lies on the element, or on a frame round it. */
  async isCovered(page: Page, element: Handle): Promise<boolean> {
    if (this.covers.length === 0) return false;
    const ask = async () =>
      Promise.all([element, ...(await framesAround(element))].map((node) => askAbout(node, 'isCovered')));
    return (await this.covered(page, ask))?.some(Boolean) ?? true;
  }

  /** Tells each frame which of its elements are covered, so that no name is read from them. Returns how many are new. */
  async markCovered(page: Page): Promise<number> {
    const counts = await this.inFrames(page, (frame) =>
      Promise.all(this.covers.map(({ selector }) => askAboutAll(frame, selector, 'markCovered'))),
    );
    return counts.flat().reduce<number>((sum, count) => sum + (count ?? 0), 0);
  }

  async isSecret(page: Page, element: Handle): Promise<boolean> {
    return (await askAbout(element, 'takesPassword')) || this.isCovered(page, element);
  }

  addText(text: string): void {
    this.redactor.add(text, 'masked');
  }

  /** Runs `read` with the covers on. Returns `undefined` if something that should be covered may have shown. */
  async covered<Result>(page: Page, read: () => Promise<Result>): Promise<Result | undefined> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      try {
        await this.inFrames(page, (frame) => this.pageSet.askFrame(frame, 'coverFields'));
        if ((await this.apply(page)) === undefined) continue;
        const result = await read();
        // A socket's message can add an element, or a new document arrive, while the picture is being taken.
        if ((await this.apply(page)) === 0) return result;
      } finally {
        await this.inFrames(page, (frame) => this.pageSet.askFrame(frame, 'uncover'));
      }
    }
    this.warn('Some frames were left out, because a masked or hidden element could not be covered in them.');
    return undefined;
  }

  private inFrames<Result>(page: Page, call: (frame: Frame) => Promise<Result>): Promise<Result[]> {
    return Promise.all(this.pageSet.loadedFrames(page).map(call));
  }

  /** Returns how many elements it newly covered, or `undefined` if one could not be covered. */
  private async apply(page: Page): Promise<number | undefined> {
    if (this.covers.length === 0) return 0;
    const counts = await this.inFrames(page, async (frame) => {
      if ((await this.pageSet.askFrame(frame, 'showsSnapshot')) !== false) return Number.NaN;
      let added = 0;
      for (const cover of this.covers) {
        const { selector, kind } = cover;
        const answer = await askAboutAll(frame, selector, 'coverElements', selector, kind);
        cover.quoted ??= quoteSelector(frame, selector);
        cover.hasMatched ||= answer?.hasMatched;
        for (const text of answer?.texts ?? []) this.addText(text);
        added += answer?.holds ? answer.added : Number.NaN;
      }
      return added;
    });
    const total = counts.reduce((sum, count) => sum + count, 0);
    return Number.isNaN(total) ? undefined : total;
  }
}
