import { expect, test } from 'vitest';
import { shallowRef } from 'vue';
import { ReportBrowser } from '../../../src-renderer/report/report-browser';
import { file, nodeAt, pathsOf, reportOf } from './reports';

const PATHS = ['top/a/x', 'top/a/y', 'top/b/z', 'top/c'];

function browse() {
  const report = shallowRef(reportOf(PATHS.map((path) => file(path))));
  const browser = new ReportBrowser(() => report.value);
  const at = (path) => nodeAt(browser.tree.value, path);
  const selected = () => pathsOf([...browser.selection.value]);
  return { report, browser, at, selected };
}

test('closing a folder lets go of the rows that it hides', () => {
  const { browser, at, selected } = browse();
  browser.pick(at('top/c'), false);
  browser.pick(at('top/a/x'), true);
  browser.setOpen(at('top/a'), false);
  expect(selected()).toEqual(['top/c']);
  expect(browser.cursor.value?.path).toBe('top/a');
});

test('a search lets go of the rows that it hides', () => {
  const { browser, selected } = browse();
  browser.setLayout('list');
  browser.selectAll();
  browser.narrow({ text: 'a/' });
  expect(selected()).toEqual(['top/a/x', 'top/a/y']);
});

test('a folder picked during a search stands for its matches alone', () => {
  const { browser, at } = browse();
  browser.narrow({ text: 'x' });
  browser.pick(at('top/a'), false);
  expect(pathsOf(browser.cover.value)).toEqual(['top/a/x']);
});

test('picking what a search hides ends the search', () => {
  const { browser, at } = browse();
  browser.narrow({ text: 'x' });
  browser.pick(at('top/b/z'), false);
  expect(browser.rows.value[browser.cursorIndex.value].path).toBe('top/b/z');
});

test('a range keeps its anchor as it grows either way', () => {
  const { browser, at, selected } = browse();
  browser.select(at('top/b'), 'only');
  browser.select(at('top/c'), 'range');
  browser.select(at('top/a'), 'range');
  expect(selected()).toEqual(['top/a', 'top/b']);
});

test('selecting a row outside the zoomed folder zooms out to show it', () => {
  const { browser, at } = browse();
  browser.zoom.value = at('top/a');
  browser.select(at('top/c'), 'only');
  expect(browser.zoom.value.path).toBe('top');
});

test('a new report of the archive keeps the place, with the new marks', () => {
  const { report, browser, at } = browse();
  browser.pick(at('top/a/y'), false);
  browser.zoom.value = at('top/a');
  report.value = reportOf(PATHS.map((path) => file(path, 1000, 400, { damaged: true })).reverse());
  expect(browser.cover.value).toMatchObject([{ path: 'top/a/y', damagedFiles: 1 }]);
  expect(browser.zoom.value).toBe(at('top/a'));
  expect(browser.rows.value).toContain(at('top/a/y'));
});
