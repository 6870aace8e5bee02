/** Guesses which action each clause of a line is about. */
import type { ActionKind, EventOf } from '../../take/schema';

/** An action, and the assertions between it and the next one. */
export interface BlockAction {
  eventIndex: number;
  action: EventOf<'action'>;
  assertions: EventOf<'assertion'>[];
}

const SCORE = { name: 2, verb: 1, result: 0.5, outOfPlace: -0.8, shared: -0.3 };

const COMMON_WORDS = new Set(
  'the and for with from you your our its this that then into are can has have to in on at of it is an or as by'.split(
    ' ',
  ),
);
const TYPING = 'type typing enter fill write name call search ask describe';
/** English words for a kind of action. Other languages are matched by names and by order. */
const WORDS_FOR: Partial<Record<ActionKind, string>> = {
  fill: TYPING,
  type: TYPING,
  check: 'check tick untick uncheck agree accept toggle enable',
  select: 'select choose pick',
  drag: 'drag draw move drop slide resize',
  upload: 'upload attach',
  hover: 'hover point',
  scroll: 'scroll',
  press: 'press hit shortcut',
  dblclick: 'double',
};

const segmenter = new Intl.Segmenter('en', { granularity: 'word' });

function keywords(...texts: (string | undefined)[]): string[] {
  // A long value, such as a pasted paragraph, would match every clause.
  const text = texts.map((each) => each?.slice(0, 200) ?? '').join(' ');
  return [...segmenter.segment(text.toLowerCase())]
    .filter(({ segment, isWordLike }) => isWordLike && segment.length > 1 && !COMMON_WORDS.has(segment))
    .map(({ segment }) => segment);
}

/** Allows for endings, as in "save" and "saves". */
function isSameWord(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return a === b || (short.length >= 4 && long.length - short.length <= 3 && long.startsWith(short));
}

function countShared(said: readonly string[], words: readonly string[]): number {
  return said.filter((word) => words.some((other) => isSameWord(word, other))).length;
}

function namesFor({ action }: BlockAction): string[] {
  return keywords(action.name, action.value, action.menu?.options[action.menu.to], ...(action.keys ?? []));
}

/** Whether `text` has the action's name or value, or a word for its kind. */
export function namesAction(text: string, action: BlockAction): boolean {
  return countShared(keywords(text), [...namesFor(action), ...keywords(WORDS_FOR[action.action.kind])]) > 0;
}

/** The last action whose name or value is in `text`. */
export function lastNamedAction(text: string, actions: readonly BlockAction[]): BlockAction | undefined {
  const said = keywords(text);
  return actions.findLast((action) => countShared(said, namesFor(action)) > 0);
}

/**
 * For each clause, the position of its action in `actions`, never before that of the clause before. Where no word
 * matches, the clauses are spread from the first action to the last.
 */
export function matchClauses(clauses: readonly string[], actions: readonly BlockAction[]): number[] {
  const described = actions.map((each) => ({
    names: namesFor(each),
    verbs: keywords(WORDS_FOR[each.action.kind], each.action.role),
    results: keywords(...each.assertions.flatMap(({ name, value }) => [name, value])),
  }));
  const share = (index: number, count: number): number => index / Math.max(1, count - 1);
  type Match = { score: number; positions: number[] };
  const better = (a: Match, b: Match): Match => (b.score > a.score ? b : a);
  const none: Match = { score: -Infinity, positions: [] };

  // The best match of the clauses so far, by the position of the last one's action.
  let matches: Match[] = [{ score: 0, positions: [0] }];
  for (const [index, clause] of [...clauses.entries()].slice(1)) {
    const said = keywords(clause);
    const previous = matches;
    let earlier = none;
    matches = described.map(({ names, verbs, results }, position) => {
      const same = previous[position] ?? none;
      const before = better(earlier, { ...same, score: same.score + SCORE.shared });
      earlier = better(earlier, same);
      const score =
        SCORE.name * Math.sqrt(countShared(said, names)) +
        SCORE.verb * Math.min(1, countShared(said, verbs)) +
        SCORE.result * Math.min(1, countShared(said, results)) +
        SCORE.outOfPlace * Math.abs(share(index, clauses.length) - share(position, actions.length));
      return { score: before.score + score, positions: [...before.positions, position] };
    });
  }
  return matches.reduce(better).positions;
}
