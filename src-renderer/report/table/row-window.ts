import { computed, onActivated, shallowRef, type ComputedRef, type Ref } from 'vue';
import { useElementSize } from '../element-size';

/** The heading, which stays in view, is as tall as a row. */
export const ROW_HEIGHT = 28;

/**
 * Chromium caps an element at 2^25 device pixels, which two million rows pass at any zoom, and
 * virtual-list libraries stop there. Past this height, a pixel of scrolling moves more than a pixel of rows.
 */
const TALLEST_BODY = 6_000_000;
const SPARE_ROWS = 8;

export interface RowWindow {
  bodyHeight: ComputedRef<number>;
  /** The rows to draw, from `start` up to `end`, and where in the body the first one goes. */
  range: ComputedRef<{ start: number; end: number; top: number }>;
  pageRows: ComputedRef<number>;
  onScroll: () => void;
  /** Scrolls no further than it takes to show the row. */
  scrollToRow: (index: number) => void;
}

/** Which of `count` equal rows are in sight in a scrolling element. */
export function useRowWindow(scroller: Readonly<Ref<HTMLElement | null>>, count: () => number): RowWindow {
  const size = useElementSize(scroller);
  const scrollTop = shallowRef(0);
  const viewHeight = computed(() => Math.max(ROW_HEIGHT, size.value.height - ROW_HEIGHT));
  const bodyHeight = computed(() => Math.min(count() * ROW_HEIGHT, TALLEST_BODY));
  const furthest = computed(() => Math.max(0, bodyHeight.value - viewHeight.value));
  const gearing = computed(() =>
    furthest.value > 0 ? (count() * ROW_HEIGHT - viewHeight.value) / furthest.value : 1,
  );

  const range = computed(() => {
    const scrolled = Math.min(scrollTop.value, furthest.value);
    const offset = scrolled * gearing.value;
    const start = Math.max(0, Math.floor(offset / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.min(count(), Math.ceil((offset + viewHeight.value) / ROW_HEIGHT) + SPARE_ROWS);
    return { start, end, top: Math.round(scrolled + start * ROW_HEIGHT - offset) };
  });

  function onScroll(): void {
    if (scroller.value?.isConnected) scrollTop.value = scroller.value.scrollTop;
  }

  function scrollToRow(index: number): void {
    if (!scroller.value) return;
    const latest = Math.floor((index * ROW_HEIGHT) / gearing.value);
    const earliest = Math.ceil(((index + 1) * ROW_HEIGHT - viewHeight.value) / gearing.value);
    scroller.value.scrollTop = Math.min(latest, Math.max(earliest, scroller.value.scrollTop));
    onScroll();
  }

  // An element forgets how far it was scrolled when it leaves the page.
  onActivated(() => scroller.value?.scrollTo({ top: scrollTop.value }));

  const pageRows = computed(() => Math.max(1, Math.floor(viewHeight.value / ROW_HEIGHT) - 1));
  return { bodyHeight, range, pageRows, onScroll, scrollToRow };
}
