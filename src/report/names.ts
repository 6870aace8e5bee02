/** Gives each test or joined video the name that its file names start with. */
import { createHash } from 'node:crypto';
import { groupBy } from '../util/group-by';
import { slugify } from '../util/text/slug';
import type { ManifestEntry } from './manifest';

/** What a video is made of: a test, or a group of joined tests. */
export interface VideoSubject {
  id: string;
  title: string;
  spec: string;
  describes: string[];
  project: string;
  repeat: number;
}

const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/;
const DETAIL_BYTES = 24;

/** `demos/tour.spec.ts` gives `demos/tour`. */
export function specStem(spec: string): string {
  return spec.replace(/(\.(spec|test))?\.[cm]?[jt]sx?$/, '');
}

const DETAILS: ((subject: VideoSubject) => string)[] = [
  ({ spec }) => specStem(spec),
  ({ describes }) => describes.join(' '),
  ({ project }) => project,
];

function plainName({ title, repeat }: VideoSubject): string {
  const slug = slugify(title) || 'video';
  if (repeat > 0) return `${slug}-repeat-${repeat + 1}`;
  return RESERVED_ON_WINDOWS.test(slug) ? `${slug}-video` : slug;
}

/** The title, plus the spec, describe blocks or project where those differ from others with the same title. */
function preferredName(subject: VideoSubject, differing: typeof DETAILS): string {
  const details = differing.map((detail) => slugify(detail(subject), DETAIL_BYTES));
  return [plainName(subject), ...details].filter(Boolean).join('-');
}

/**
 * Returns names by id. They do not depend on the order of `all`, and an id in the manifest keeps its name.
 * `isBlocked` says whether a file of the user's stands where one of that name would go.
 */
export function assignNames(
  all: VideoSubject[],
  earlier: ManifestEntry[],
  isBlocked: (id: string, name: string) => boolean = () => false,
): Map<string, string> {
  const names = new Map(earlier.map(({ source }) => [source.id, source.name]));
  const taken = new Set(names.values());
  const differing = new Map(
    [...groupBy(all, plainName)].map(([title, sameTitle]) => [
      title,
      DETAILS.filter((detail) => new Set(sameTitle.map(detail)).size > 1),
    ]),
  );
  const unnamed = all.filter(({ id }) => !names.has(id));
  const byPreferredName = groupBy(unnamed, (one) => preferredName(one, differing.get(plainName(one)) ?? []));
  for (const [name, subjects] of byPreferredName) {
    for (const { id } of subjects) {
      const isFree = subjects.length === 1 && !taken.has(name) && !isBlocked(id, name);
      names.set(id, isFree ? name : `${name}-${createHash('sha256').update(id).digest('hex').slice(0, 8)}`);
    }
  }
  return names;
}
