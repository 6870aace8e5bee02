/** One video's part of the gallery: the picture, its chapters and transcript, and its files. */
import type { ManifestEntry, Video } from '../manifest';
import { changes } from './changes';
import { type Html, html, linkTo } from './html';
import {
  count,
  fileExtension,
  formatTime,
  isMissing,
  languageTag,
  originLabel,
  reasonParagraph,
  versionLabel,
} from './labels';

export interface GalleryVideo {
  entry: ManifestEntry;
  video: Video;
}

const SUBTITLE_FORMATS: Record<string, string> = { srt: 'SRT', vtt: 'WebVTT', ass: 'ASS' };

const PLAY_ICON = html`<svg viewBox="0 0 40 40" aria-hidden="true"><path d="M16.5 14v12L27 20z"/></svg>`;
const DOWNLOAD_ICON = html`<svg viewBox="0 0 16 16" aria-hidden="true"><path d="M8 2.5v8m-3.5-3.5 3.5 3.5 3.5-3.5M3 13.5h10"/></svg>`;

export function anchorId({ video }: GalleryVideo): string {
  return linkTo(video.file);
}

function isGif(video: Video): boolean {
  return fileExtension(video.file) === 'gif';
}

function screen({ entry, video }: GalleryVideo): Html {
  const source = html`src="${linkTo(video.file)}" width="${video.width}" height="${video.height}" style="--aspect: ${video.width / video.height}"`;
  if (isGif(video)) return html`<img ${source} alt="${entry.title}" loading="lazy">`;
  const poster = video.poster && html`poster="${linkTo(video.poster)}"`;
  return html`<video ${source} ${poster} aria-label="${entry.title}" controls playsinline preload="none"></video>
<button type="button" class="play" aria-label="Play" hidden>${PLAY_ICON}</button>`;
}

function outline({ entry, video }: GalleryVideo): Html | false {
  // A step's title is its chapter and, at once, its caption or its spoken line.
  const isChapter = ({ text, startMs }: Video['captions'][number]): boolean =>
    video.scenes.findLast((scene) => scene.startMs <= startMs)?.title.replace(/\.$/, '') ===
    text.replace(/\.$/, '');
  const lines = [...video.narration, ...video.captions].filter((line) => !isChapter(line));
  const moments = [
    ...video.scenes.map(({ title, startMs }) => ({
      kind: 'chapter',
      text: title,
      startMs,
      endMs: undefined,
    })),
    ...lines.map((line) => ({ kind: 'line', ...line })),
  ].sort((a, b) => a.startMs - b.startMs);
  if (moments.length === 0) return false;

  const rows = moments.map(({ kind, text, startMs, endMs }) => {
    const content = html`<time>${formatTime(startMs)}</time> <span dir="auto">${text}</span>`;
    // A GIF cannot seek, so its rows are not buttons.
    if (isGif(video)) return html`<li><div class="${kind}">${content}</div></li>`;
    const times = html`data-start-ms="${startMs}" ${endMs !== undefined && html`data-end-ms="${endMs}"`}`;
    return html`<li><button type="button" class="${kind}" ${times}>${content}</button></li>`;
  });
  const parts = [video.scenes.length > 0 && 'Chapters', lines.length > 0 && 'Transcript'];
  const heading = parts.every(Boolean) ? 'Chapters and transcript' : parts.find(Boolean);
  const tag = languageTag(entry);
  return html`<section class="outline">
<h3>${heading}</h3>
<ol ${tag && html`lang="${tag}"`}>${rows}</ol>
</section>`;
}

/** On a page opened from disk, browsers ignore `download` and display the file, so the links open a new tab. */
function downloads(video: Video): Html {
  const files = [
    [video.file, fileExtension(video.file).toUpperCase().replace('WEBM', 'WebM')],
    ...video.subtitles.map((file) => [file, SUBTITLE_FORMATS[fileExtension(file)]]),
    [video.chapters, 'Chapters'],
    [video.poster, 'Poster'],
    [video.storyboard, 'Storyboard'],
    [video.take, 'Take'],
  ];
  const links = files.map(
    ([file, label]) =>
      file &&
      html`<li><a class="download" href="${linkTo(file)}" title="${file}" target="_blank" download>${DOWNLOAD_ICON}${label ?? file}</a></li>`,
  );
  return html`<ul class="downloads" aria-label="Downloads">${links}</ul>`;
}

function documents({ guide, stills = [] }: Video): Html | false {
  const files = [
    ...(guide
      ? [
          [guide.html, 'Guide'],
          [guide.markdown, 'Guide as Markdown'],
        ]
      : []),
    ...stills.map(({ file, name }) => [file, `Still: ${name}`]),
  ];
  const links = files.map(
    ([file = '', label]) =>
      html`<li><a class="download" href="${linkTo(file)}" title="${file}" target="_blank">${label}</a></li>`,
  );
  return links.length > 0 && html`<ul class="downloads" aria-label="Guide and stills">${links}</ul>`;
}

function versions(item: GalleryVideo, all: readonly GalleryVideo[]): Html | false {
  const links = all.map((other) => {
    const current = other === item && html`aria-current="page"`;
    return html`<a href="#${anchorId(other)}" ${current}>${versionLabel(other.entry) || 'Original'}</a>`;
  });
  return all.length > 1 && html`<nav class="versions" aria-label="Versions">${links}</nav>`;
}

function notes({ entry, video }: GalleryVideo): Html {
  const stale = html`<div class="note"><strong>This video is from an earlier run.</strong>${reasonParagraph(entry)}</div>`;
  const warnings = html`<details class="note"><summary>${count(video.warnings.length, 'warning')}</summary>
<ul>${video.warnings.map((warning) => html`<li>${warning}</li>`)}</ul></details>`;
  return html`${isMissing(entry) && stale}${video.warnings.length > 0 && warnings}`;
}

/** `all` is every video of the same test. */
export function player(item: GalleryVideo, all: readonly GalleryVideo[]): Html {
  const { entry, video } = item;
  const facts = [
    all.length === 1 && versionLabel(entry),
    formatTime(video.durationMs),
    `${video.width} × ${video.height}`,
    `${video.fps} fps`,
    video.voice,
    originLabel(entry),
  ];
  return html`<article class="film" id="${anchorId(item)}">
<header>
<div>
<h2 tabindex="-1"><bdi>${entry.title}</bdi></h2>
<p class="quiet">${facts.filter(Boolean).join(' · ')}</p>
</div>
${versions(item, all)}
</header>
<div class="stage">
<div class="screen">${screen(item)}</div>
${outline(item)}
</div>
${downloads(video)}
${documents(video)}
${notes(item)}
${changes(entry)}
</article>
`;
}
