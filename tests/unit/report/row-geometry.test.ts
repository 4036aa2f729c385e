import { expect, test } from 'vitest';
import { ROW_HEIGHT, RowGeometry } from '../../../src-renderer/report/table/row-geometry';

const VIEW_HEIGHT = 333;
/** Chromium's cap on an element's height, on a screen of four device pixels to one. */
const TALLEST_ELEMENT = 2 ** 25 / 4;

test.each([1, 12, 200_000, 2_000_000])('any of %d rows can be brought wholly into sight', (count) => {
  const geometry = new RowGeometry(count, VIEW_HEIGHT);
  expect(geometry.bodyHeight).toBeLessThan(TALLEST_ELEMENT);
  for (const index of [0, count >> 1, count - 1]) {
    for (const from of [0, geometry.bodyHeight]) {
      const scrollTop = geometry.scrollShowing(index, from);
      const { start, end, top } = geometry.rangeAt(scrollTop);
      const belowViewTop = top + (index - start) * ROW_HEIGHT - scrollTop;
      expect([index >= start, index < end, end - start < 40]).toEqual([true, true, true]);
      expect(belowViewTop).toBeGreaterThanOrEqual(0);
      expect(belowViewTop).toBeLessThanOrEqual(VIEW_HEIGHT - ROW_HEIGHT);
    }
  }
});

test('a row that is in sight needs no scrolling', () => {
  expect(new RowGeometry(1000, VIEW_HEIGHT).scrollShowing(40, 1000)).toBe(1000);
});
