/** Joins several takes into one. */

import { hashBlob } from './archive';
import { startsChapter } from './chapters';
import { openTake } from './reader';
import { TAKE_VERSION, type Take, type TakeEvent } from './schema';
import { checkStillName } from './still-names';
import { TakeWriter } from './writer';

const BLOB_ID = /(?<=")[0-9a-f]{32}(?=[".])/g;

/** Repeats frames so that they last as long at a higher frame rate. */
function resample<Frame>(frames: Frame[], speedUp: number): Frame[] {
  const length = Math.round(frames.length * speedUp);
  return Array.from({ length }, (_, index) => frames[Math.floor(index / speedUp)] as Frame);
}

function renumberEvent(
  event: TakeEvent,
  firstPicture: number,
  firstPage: number,
  speedUp: number,
): TakeEvent {
  const at = (picture: number) => firstPicture + picture;
  if (event.type === 'page') {
    const opener = event.opener === undefined ? undefined : firstPage + event.opener;
    return { ...event, id: firstPage + event.id, opener };
  }
  if (event.type === 'footage') return { ...event, frames: resample(event.frames, speedUp).map(at) };
  if (event.type !== 'action') return event;
  return {
    ...event,
    hover: event.hover && resample(event.hover, speedUp).map(at),
    typed: event.typed?.map(at),
    path: event.path && resample(event.path, speedUp).map((step) => ({ ...step, picture: at(step.picture) })),
  };
}

function append(joined: Take, { title, pictures, events, fps, stills = [], warnings = [] }: Take): void {
  const firstPicture = joined.pictures.length;
  const firstPage = joined.events.reduce(
    (next, event) => (event.type === 'page' ? Math.max(next, event.id + 1) : next),
    0,
  );
  if (joined.events.length > 0)
    joined.events.push({ type: 'zoom', to: 'auto' }, { type: 'transition', style: 'fade', startsTest: true });
  if (!events.some(startsChapter)) joined.events.push({ type: 'scene', title });
  for (const event of events)
    joined.events.push(renumberEvent(event, firstPicture, firstPage, joined.fps / fps));
  for (const { patch, ...picture } of pictures) {
    joined.pictures.push({ ...picture, patch: patch && { ...patch, base: firstPicture + patch.base } });
  }
  for (const still of stills) {
    joined.stills ??= [];
    checkStillName(
      still.name,
      joined.stills.map(({ name }) => name),
    );
    joined.stills.push(still);
  }
  joined.warnings?.push(...warnings);
}

/** What the takes say of how they were recorded. */
function joinSettings(takes: Take[]): Pick<Take, 'ignoreChanges' | 'covers' | 'sharpIn' | 'hasSockets'> {
  const ignoreChanges = [...new Set(takes.flatMap((take) => take.ignoreChanges ?? []))];
  const covers = takes.flatMap((take) => take.covers ?? []).join();
  return {
    ignoreChanges: ignoreChanges.length > 0 ? ignoreChanges : undefined,
    covers: covers ? hashBlob(Buffer.from(covers)).slice(0, 16) : undefined,
    hasSockets: takes.some((take) => take.hasSockets) || undefined,
    sharpIn: takes.find((take) => take.sharpIn)?.sharpIn,
  };
}

/** A test with no scene of its own becomes one scene. The joined take has the options of the first test. */
export function joinTakes(files: string[], title: string, joinedFile: string): void {
  const writer = new TakeWriter(joinedFile);
  try {
    const takes = files.map((file) => {
      const { take, blob, hasBlob, close } = openTake(file);
      try {
        for (const id of new Set(JSON.stringify(take).match(BLOB_ID)))
          if (hasBlob(id)) writer.addBlob(blob(id));
        return take;
      } finally {
        close();
      }
    });
    const fps = Math.max(...takes.map((take) => take.fps));
    const joined: Take = {
      version: TAKE_VERSION,
      title,
      fps,
      pictures: [],
      events: [],
      options: takes[0]?.options,
      warnings: [],
      ...joinSettings(takes),
    };
    for (const take of takes) append(joined, take);
    writer.finish(joined);
  } catch (error) {
    writer.discard();
    throw error;
  }
}
