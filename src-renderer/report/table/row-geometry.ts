/** The heading, which stays in view, is as tall as a row. */
export const ROW_HEIGHT = 28;

/**
 * Chromium caps an element at 2^25 device pixels, which two million rows pass at any zoom, and
 * virtual-list libraries stop there. Past this height, a pixel of scrolling moves more than a pixel of rows.
 */
const TALLEST_BODY = 6_000_000;
const SPARE_ROWS = 8;

/** The rows to draw, from `start` up to `end`, and where in the body the first one goes. */
export interface RowRange {
  start: number;
  end: number;
  top: number;
}

/** Where `count` rows lie in a scrolling body, of which `viewHeight` pixels are in sight. */
export class RowGeometry {
  readonly bodyHeight: number;
  /** One row of a page stays in sight on the next. */
  readonly pageRows: number;
  private readonly furthest: number;
  private readonly gearing: number;

  constructor(
    private readonly count: number,
    private readonly viewHeight: number,
  ) {
    this.bodyHeight = Math.min(count * ROW_HEIGHT, TALLEST_BODY);
    this.pageRows = Math.max(1, Math.floor(viewHeight / ROW_HEIGHT) - 1);
    this.furthest = Math.max(0, this.bodyHeight - viewHeight);
    this.gearing = this.furthest > 0 ? (count * ROW_HEIGHT - viewHeight) / this.furthest : 1;
  }

  rangeAt(scrollTop: number): RowRange {
    const scrolled = Math.min(scrollTop, this.furthest);
    const offset = scrolled * this.gearing;
    const start = Math.max(0, Math.floor(offset / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.min(this.count, Math.ceil((offset + this.viewHeight) / ROW_HEIGHT) + SPARE_ROWS);
    return { start, end, top: Math.round(scrolled + start * ROW_HEIGHT - offset) };
  }

  /** The scroll position nearest to `scrollTop` that shows the whole row. */
  scrollShowing(index: number, scrollTop: number): number {
    const earliest = Math.ceil(((index + 1) * ROW_HEIGHT - this.viewHeight) / this.gearing);
    const latest = Math.floor((index * ROW_HEIGHT) / this.gearing);
    return Math.min(this.furthest, latest, Math.max(earliest, scrollTop));
  }
}
