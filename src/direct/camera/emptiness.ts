/** Scores how much blank page a view shows. Rectangles are on the stage. */
import { area, clamp, overlapArea, type Rect } from '../../util/geometry';
import { type Composition, headingsIn, toEdges } from './framing-cost';

/** Emptiness is measured on a grid over the page. A view wants `share` of it to be cells with ink, and is blank below `least`. */
const INK_GRID = { columns: 16, rows: 9, share: 0.35, least: 0.15 };
const NEARLY_ALL = 0.9;
/** Content that takes less of the view than this needs a heading or some other text around it. */
const LONE_SHARE = 0.12;
/** The share of the view's height that subtitles leave free. */
const ABOVE_SUBTITLES = 0.85;

/** A top corner of the window says where the view is. */
function showsTopCorner(view: Rect, outline: Rect): boolean {
  return view.y < outline.y && (view.x < outline.x || view.x + view.width > outline.x + outline.width);
}

/**
 * Returns a function that tells whether a view shows only a small island, such as a field or a menu, on blank page.
 * The viewer cannot tell where that is.
 */
export function lacksLandmark({
  layout: { outline },
  subject,
  lines,
}: Pick<Composition, 'layout' | 'subject' | 'lines'>): (view: Rect) => boolean {
  const apart = lines.filter((line) => overlapArea(line, subject) === 0);
  const headings = new Set(headingsIn(apart));
  const others = apart.map((line) => ({ edges: toEdges(line), isHeading: headings.has(line) }));
  return (view) => {
    if (showsTopCorner(view, outline)) return false;
    const [right, bottom] = [view.x + view.width, view.y + ABOVE_SUBTITLES * view.height];
    const enough = LONE_SHARE * area(view);
    const island = toEdges(subject);
    let hidden = 0;
    for (const { edges, isHeading } of others) {
      if (edges.left < view.x || edges.top < view.y || edges.right > right || edges.bottom > bottom) {
        hidden++;
        continue;
      }
      island.left = Math.min(island.left, edges.left);
      island.top = Math.min(island.top, edges.top);
      island.right = Math.max(island.right, edges.right);
      island.bottom = Math.max(island.bottom, edges.bottom);
      if (isHeading || (island.right - island.left) * (island.bottom - island.top) >= enough) return false;
    }
    return hidden > 0 && area(subject) < enough;
  };
}

/** The cells of the page's grid that hold some of `ink`, as runs along each row. */
function inkedCells(page: Rect, ink: readonly Rect[]): Rect[] {
  const { columns, rows } = INK_GRID;
  const [width, height] = [page.width / columns, page.height / rows];
  const grid = Array.from({ length: rows }, () => Array<boolean>(columns).fill(false));
  for (const rect of ink) {
    const [left, right] = [(rect.x - page.x) / width, (rect.x + rect.width - page.x) / width];
    const [top, bottom] = [(rect.y - page.y) / height, (rect.y + rect.height - page.y) / height];
    for (const row of grid.slice(clamp(Math.floor(top), 0, rows), clamp(Math.ceil(bottom), 0, rows)))
      row.fill(true, clamp(Math.floor(left), 0, columns), clamp(Math.ceil(right), 0, columns));
  }
  return grid.flatMap((cells, row) =>
    cells.flatMap((isInked, column) => {
      if (!isInked || cells[column - 1]) return [];
      const length = [...cells, false].indexOf(false, column) - column;
      return { x: page.x + column * width, y: page.y + row * height, width: length * width, height };
    }),
  );
}

/**
 * Returns a function that tells, from 0 to 1, how far a view shows blank page although there is ink elsewhere.
 * A view that holds all of a sparse page's ink is not empty.
 */
export function emptiness({ layout, subject, lines }: Composition): (view: Rect) => number {
  if (lines.length === 0) return () => 0;
  const cells = inkedCells(layout.page, [subject, ...lines]);
  const total = Math.max(
    1,
    cells.reduce((sum, cell) => sum + area(cell), 0),
  );
  const isLost = lacksLandmark({ layout, subject, lines });
  return (view) => {
    if (isLost(view)) return 1;
    let shown = 0;
    for (const cell of cells) shown += overlapArea(view, cell);
    const isBlank = shown < INK_GRID.least * area(view) && shown < NEARLY_ALL * total;
    if (isBlank && !showsTopCorner(view, layout.outline)) return 1;
    return Math.max(0, 1 - shown / Math.min(total, INK_GRID.share * area(view)));
  };
}
