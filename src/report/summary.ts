/** Builds `summary.md`: what a run did to each video, in Markdown for GitHub. */
import type { ManifestEntry } from './manifest';

export const SUMMARY_FILE = 'summary.md';

/** What one run did to the output folder. */
export interface RunChanges {
  before: ManifestEntry[];
  after: ManifestEntry[];
  /** The tests of the run. Unset, every entry counts as part of it. */
  testIds?: ReadonlySet<string>;
  /** One for each outdated file that could not be removed. */
  warnings?: string[];
}

/** The example comment workflow checks each line's form, so keep it in step with this file. */
const MARKER = '<!-- screenwright-summary -->';
/** A comment holds 65,536 characters. This leaves room for the lines that a workflow adds. */
const MAX_BYTES = 60_000;
const MAX_TEXT_CHARS = 500;
const GROUPS = ['Failed', 'Changed', 'New', 'Removed', 'Skipped', 'Unchanged', 'Not in this run'] as const;
const STEP_LABELS = { added: 'Added', removed: 'Removed', changed: 'Changed' };

type Group = (typeof GROUPS)[number];

/**
 * Users' text goes in a code span. Escapes would not do: GitHub looks for mentions, references and emoji after it has
 * parsed the Markdown, everywhere but in code.
 */
function codeSpan(text: string): string {
  const characters = [...text.replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ').trim()];
  const shown =
    characters.slice(0, MAX_TEXT_CHARS).join('') + (characters.length > MAX_TEXT_CHARS ? '…' : '');
  const fence = '`'.repeat(Math.max(0, ...(shown.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const padding = /^`|`$|^$/.test(shown) ? ' ' : '';
  return fence + padding + shown + padding + fence;
}

function groupEntries({ before, after, testIds }: RunChanges): [Group, ManifestEntry[]][] {
  const key = ({ source, output, language, variant }: ManifestEntry) =>
    JSON.stringify([source.id, output, language, variant]);
  const earlierVideos = before.filter(({ file }) => file);
  const [earlierKeys, keys] = [new Set(earlierVideos.map(key)), new Set(after.map(key))];
  const chooseGroup = (entry: ManifestEntry): Group => {
    const tests = entry.source.tests ?? [entry.source];
    if (testIds && !tests.some(({ id }) => testIds.has(id))) return 'Not in this run';
    if (entry.status === 'failed') return 'Failed';
    if (entry.status === 'skipped') return 'Skipped';
    if (!entry.changed) return 'Unchanged';
    return earlierKeys.has(key(entry)) ? 'Changed' : 'New';
  };
  const list = (group: Group) =>
    group === 'Removed'
      ? earlierVideos.filter((entry) => !keys.has(key(entry)))
      : after.filter((entry) => chooseGroup(entry) === group);
  return GROUPS.map((group): [Group, ManifestEntry[]] => [group, list(group)]).filter(
    ([, entries]) => entries.length > 0,
  );
}

/** The lines of the first `most` items, and one that counts the rest. */
function listLines<Item>(items: Item[], most: number, toLines: (item: Item) => string[]): string[] {
  const rest = items.length > most ? [`- and ${items.length - most} more`] : [];
  return [...items.slice(0, most).flatMap(toLines), ...rest];
}

function entryLines(entry: ManifestEntry, group: Group, most: number): string[] {
  const { title, file, output, language, reason, differences = [] } = entry;
  const version = file ?? [output !== 'default' && output, language].filter(Boolean).join(', ');
  const steps = listLines(group === 'Changed' ? differences : [], most, ({ kind, scene, step, detail }) => [
    `- ${STEP_LABELS[kind]}: ${codeSpan(step)}${scene ? ` in ${codeSpan(scene)}` : ''}${detail ? `, ${codeSpan(detail)}` : ''}`,
  ]);
  const reasons = reason && (group === 'Failed' || group === 'Skipped') ? [`- ${codeSpan(reason)}`] : [];
  return [
    `- ${codeSpan(title)}${version && `, ${codeSpan(version)}`}`,
    ...[...steps, ...reasons].map((line) => `  ${line}`),
  ];
}

function buildText(groups: [Group, ManifestEntry[]][], most: number): string {
  const counts = groups.map(([group, entries]) => `${entries.length} ${group.toLowerCase()}`);
  const sections = groups.map(([group, entries]) => {
    const lines = listLines(entries, most, (entry) => entryLines(entry, group, most));
    return `### ${group}\n\n${lines.join('\n')}`;
  });
  return `${[`${MARKER}\n## Videos`, `${counts.join(', ') || 'No videos'}.`, ...sections].join('\n\n')}\n`;
}

/** Shortens the longest lists until the text fits. The counts and headings stay, even if they do not fit. */
export function summaryMarkdown(changes: RunChanges, roomBytes = MAX_BYTES): string {
  const groups = groupEntries(changes);
  // Every line is longer than five bytes, so no list can show more items than this.
  for (let most = MAX_BYTES / 5; ; most = Math.floor(most * 0.8)) {
    const text = buildText(groups, most);
    if (most === 0 || Buffer.byteLength(text) <= Math.min(roomBytes, MAX_BYTES)) return text;
  }
}

export function isSummary(text: string): boolean {
  return text.startsWith(MARKER);
}
