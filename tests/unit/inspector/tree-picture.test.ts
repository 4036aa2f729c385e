import { describe, expect, test } from 'vitest';
import { buildCode, pathTo } from '../../../src-shared/inspector/code';
import { byteFrequencies, textFrequencies } from '../../../src-shared/inspector/symbols';
import { parseFrequencyTable } from '../../../src-shared/inspector/table/frequency-table';
import { chooseLabels } from '../../../src-shared/inspector/tree-labels';
import { layOut, NODE_HEIGHT } from '../../../src-shared/inspector/tree-layout';
import { squeezeLayout, tightWidthOf } from '../../../src-shared/inspector/tree-squeeze';
import { treeSvg } from '../../../src-shared/inspector/tree-svg';

describe.each([
  ['even', () => 1_000_000_007],
  ['falling', (byte: number) => Math.ceil(1e7 / (byte + 1) ** 2)],
  ['steep', (byte: number) => 2 ** (byte % 36)],
])('a tree of 256 %s counts', (_, count) => {
  const code = buildCode(byteFrequencies(Array.from({ length: 256 }, (_, byte) => count(byte))));
  const layout = layOut([code.root!]);
  const squeezed = squeezeLayout(layout, 500 / layout.width, 300 / layout.height);

  test('has every 0 on the left of its parent and every 1 on the right, however it is squeezed', () => {
    for (const { nodes } of [layout, squeezed]) {
      const sides = nodes.slice(1).map(({ x, parent }) => (x < parent!.x ? '0' : '1'));
      expect(sides).toEqual(nodes.slice(1).map(({ node }) => node.code.at(-1)));
    }
  });

  test('squeezes to the width asked for, and places can be found again', () => {
    expect(squeezed.columns.reduce((sum, width) => sum + width)).toBeCloseTo(500);
    expect(Math.max(...squeezed.nodes.map(({ y }) => y))).toBeCloseTo(300);
    for (const at of [-20, 0, 123, 299, 600]) {
      expect(squeezed.toSqueezed(squeezed.toFull({ x: at, y: at }))).toEqual({
        x: expect.closeTo(at),
        y: expect.closeTo(at),
      });
    }
  });

  test('has room for every label at its natural size', () => {
    const { shapes, weights, bits } = chooseLabels(squeezeLayout(layout, 1, 1));
    expect([shapes.size, weights.size, bits.size]).toEqual([511, 256, 510]);
  });

  test('shows only labels that do not overlap from afar', () => {
    const shown = [...chooseLabels(squeezed).shapes];
    const overlapping = shown.filter((a) =>
      shown.some(
        (b) =>
          a !== b &&
          Math.abs(a.x - b.x) < (a.shapeWidth + b.shapeWidth) / 2 &&
          Math.abs(a.y - b.y) < NODE_HEIGHT,
      ),
    );
    expect(shown.length).toBeGreaterThan(2);
    expect(overlapping.map(({ text }) => text)).toEqual([]);
  });

  test('labels a symbol that is pointed at, even from afar', () => {
    for (const leaf of code.leaves.filter(({ id }) => id % 17 === 0)) {
      expect([...chooseLabels(squeezed, pathTo(leaf)).shapes].map(({ text }) => text)).toContain(leaf.label);
    }
  });
});

test('every letter of a sentence keeps its label down to the tight width', () => {
  const layout = layOut([buildCode(textFrequencies('the quick brown fox jumps over the lazy dog')).root!]);
  const { shapes } = chooseLabels(squeezeLayout(layout, (tightWidthOf(layout) + 1) / layout.width, 1));
  expect([...shapes].filter(({ node }) => node.kind === 'leaf')).toHaveLength(27);
});

test('the picture has each weight, symbol and bit, and markup in a symbol stays text', () => {
  const svg = treeSvg(buildCode(parseFrequencyTable('<b>:1000, &:2000, \x01:4000')).root!);
  const texts = [...svg.matchAll(/<text [^>]*>([^<]*)<\/text>/g)].map(([, text]) => text);
  expect(texts).toEqual([
    ...['0', '0', '1', '1'],
    ...['7,000', '3,000', '&#60;b&#62;', '1,000', '&#38;', '2,000', 'U+0001', '4,000'],
  ]);
});
