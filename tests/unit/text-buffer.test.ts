import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TextBuffer } from '../../src-main/cli/text-buffer';

it('a text buffer holds what padding and joining would give, each time that it is filled', () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary', maxLength: 300 }));
  const rows = fc.array(fc.tuple(text, fc.nat(40), text));
  fc.assert(
    fc.property(fc.array(rows), (batches) => {
      const buffer = new TextBuffer();
      for (const batch of batches) {
        for (const [cell, width, rest] of batch) {
          buffer.addCell(cell, width);
          buffer.addLine(rest);
        }
        const expected = batch.map(([cell, width, rest]) => `${cell.padStart(width)}${rest}\n`).join('');
        expect(Buffer.from(buffer.take()).toString()).toBe(expected);
      }
    }),
    { seed: 1 },
  );
});

it('a text buffer grows without losing what it holds', () => {
  const buffer = new TextBuffer();
  const long = '日'.repeat(200_000);
  buffer.addLine('first');
  buffer.addLine(long);
  buffer.addCell('–', 2_000_000);
  expect(Buffer.from(buffer.take()).toString() === `first\n${long}\n${'–'.padStart(2_000_000)}`).toBe(true);
});
