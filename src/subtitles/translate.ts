/** Translates the texts of a take. Its pictures do not change. */

import { ORIGINAL_LANGUAGE } from '../config/output';
import { startsChapter } from '../take/chapters';
import type { Take, TakeEvent } from '../take/schema';
import { quoted } from '../util/text/file-error';
import { findLanguage, type Translation, type Translations, translationKey } from './translations';

type Lookup = (text: string) => Translation | undefined;

const MAX_LISTED = 10;

function translateEvents(events: readonly TakeEvent[], lookUp: Lookup): TakeEvent[] {
  const shown = (text: string): string => lookUp(text)?.text ?? text;
  const hasScenes = events.some(startsChapter);
  const hasWords = events.some(({ type }) => type === 'narration' || type === 'caption');
  return events.map((event) => {
    switch (event.type) {
      case 'narration': {
        const translation = lookUp(event.text);
        // The original's spoken text and recording are in the original's language.
        const { spoken: _spoken, audio: _audio, ...line } = event;
        return translation ? { ...line, ...translation } : event;
      }
      case 'caption':
        return { ...event, text: shown(event.text) };
      case 'scene':
        return {
          ...event,
          title: event.title && shown(event.title),
          ...(event.description && { description: shown(event.description) }),
        };
      case 'highlight':
        return event.label ? { ...event, label: shown(event.label) } : event;
      case 'step': {
        const isShown = !hasWords || (!hasScenes && event.depth === 0);
        return isShown ? { ...event, title: shown(event.title) } : event;
      }
      default:
        return event;
    }
  });
}

/** Every text of a take that a viewer reads or hears, in order. */
export function collectTexts(take: Take): string[] {
  const texts: string[] = [];
  translateEvents(take.events, (text) => {
    if (translationKey(text)) texts.push(text);
    return undefined;
  });
  return texts;
}

/** A line with no translation stays as it is, and is reported. */
export interface Translator {
  take(take: Take): Take;
  /** For a text from the options, such as the end card's title. */
  text(text: string): string;
  /** Names the lines that were asked for so far and have no translation. */
  warnings(): string[];
}

/** With no language, it only rewords the lines that the file has under `original`. */
export function createTranslator(translations: Translations, language?: string): Translator {
  const lines = language ? translations.get(findLanguage(translations, language) ?? language) : undefined;
  if (language && !lines) {
    const listed = [...translations.keys()].join(', ') || 'none';
    throw new Error(
      `The translation file has no "${language}"; its languages: ${listed}. Add it to the file.`,
    );
  }
  const missing = new Set<string>();
  const lookUp: Lookup = (text) => {
    const key = translationKey(text);
    const translation = lines?.get(key);
    if (translation?.text) return translation;
    if (key && language) missing.add(key);
    const reworded = translations.get(ORIGINAL_LANGUAGE)?.get(key);
    return reworded?.text ? reworded : undefined;
  };
  return {
    take: (take) => ({ ...take, events: translateEvents(take.events, lookUp) }),
    text: (text) => lookUp(text)?.text ?? text,
    warnings() {
      if (missing.size === 0) return [];
      const listed = [...missing].slice(0, MAX_LISTED).map(quoted).join(', ');
      const more = missing.size > MAX_LISTED ? ` and ${missing.size - MAX_LISTED} more` : '';
      return [
        `No "${language}" translation of ${listed}${more}, so the original is used. Fill in the translation file.`,
      ];
    },
  };
}
