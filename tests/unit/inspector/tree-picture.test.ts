import { describe, expect, test } from 'vitest';
import { buildCode } from '../../../src-shared/inspector/code';
import { byteFrequencies } from '../../../src-shared/inspector/symbols';
import { parseFrequencyTable } from '../../../src-shared/inspector/table/frequency-table';
import { chooseLabels } from '../../../src-shared/inspector/tree-labels';
import { layOut, LEVEL_HEIGHT, NODE_HEIGHT } from '../../../src-shared/inspector/tree-layout';
import { treeSvg } from '../../../src-shared/inspector/tree-svg';

describe.each([
  ['even', () => 1_000_000_007],
  ['falling', (byte: number) => Math.ceil(1e7 / (byte + 1) ** 2)],
  ['steep', (byte: number) => 2 ** (byte % 36)],
])('a tree of 256 %s counts', (_, count) => {
  const code = buildCode(byteFrequencies(Array.from({ length: 256 }, (_, byte) => count(byte))));
  const layout = layOut([code.root!]);
  const afar = { squeeze: 400 / layout.width, levelHeight: Math.min(LEVEL_HEIGHT, 300 / layout.depth) };

  test('has every 0 on the left of its parent and every 1 on the right', () => {
    const sides = layout.nodes.slice(1).map(({ x, parent }) => (x < parent!.x ? '0' : '1'));
    expect(sides).toEqual(layout.nodes.slice(1).map(({ node }) => node.code.at(-1)));
  });

  test('has room for every label at its natural size', () => {
    const { shapes, bits } = chooseLabels(layout, { squeeze: 1, levelHeight: LEVEL_HEIGHT }, []);
    expect([shapes.size, bits.size]).toEqual([511, 510]);
  });

  test('shows only labels that do not overlap from afar', () => {
    const shown = [...chooseLabels(layout, afar, []).shapes];
    const overlapping = shown.filter((a) =>
      shown.some(
        (b) =>
          a !== b &&
          Math.abs(a.x - b.x) * afar.squeeze < (a.width + b.width) / 2 &&
          Math.abs(a.depth - b.depth) * afar.levelHeight < NODE_HEIGHT,
      ),
    );
    expect(shown.length).toBeGreaterThan(8);
    expect(overlapping.map(({ text }) => text)).toEqual([]);
  });

  test('labels whichever symbol is pointed at, even from afar', () => {
    const unlabelled = code.leaves.filter(
      (leaf) => ![...chooseLabels(layout, afar, [leaf]).shapes].some(({ node }) => node === leaf),
    );
    expect(unlabelled.map(({ label }) => label)).toEqual([]);
  });
});

test('the picture has each weight, symbol and bit, and markup in a symbol stays text', () => {
  const svg = treeSvg(buildCode(parseFrequencyTable('<b>:1000, &:2000, \x01:4000')).root!);
  const texts = [...svg.matchAll(/<text [^>]*>([^<]*)<\/text>/g)].map(([, text]) => text);
  expect(texts).toEqual([
    ...['0', '0', '1', '1'],
    ...['7,000', '3,000', '&#60;b&#62;', '1,000', '&#38;', '2,000', 'U+0001', '4,000'],
  ]);
});
