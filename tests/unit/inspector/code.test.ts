import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildCode, leavesOf } from '../../../src-shared/inspector/code';
import { CODE_COLUMNS, sortLeaves } from '../../../src-shared/inspector/code-table';
import { decode, describeBit, encode, spell } from '../../../src-shared/inspector/coding';
import { describeStep, queueAfter } from '../../../src-shared/inspector/construction';
import { sampleOfBytes, sampleOfTable } from '../../../src-shared/inspector/samples';
import { byteFrequencies, symbolLabel, textFrequencies } from '../../../src-shared/inspector/symbols';
import { parseFrequencyTable } from '../../../src-shared/inspector/table/frequency-table';
import { UNTIED } from '../../support/textbook-tables';

const ofTable = (table: string) => buildCode(parseFrequencyTable(table));
const codewordsOf = (table: string) =>
  Object.fromEntries(ofTable(table).leaves.map(({ symbol, code }) => [symbol, code]));
const ofBytes = (bytes: Uint8Array) =>
  buildCode(
    byteFrequencies(Array.from({ length: 256 }, (_, value) => bytes.filter((byte) => byte === value).length)),
  );
const anyText = fc
  .string({ unit: 'binary', minLength: 1, maxLength: 12 })
  .chain((letters) =>
    fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 60, size: 'max' }),
  );

describe('symbols', () => {
  test('text counts as code points, in their order', () => {
    expect(textFrequencies('😀é😀ﬁa').symbols).toEqual([
      { symbol: 'a', count: 1 },
      { symbol: 'é', count: 1 },
      { symbol: 'ﬁ', count: 1 },
      { symbol: '😀', count: 2 },
    ]);
  });

  test.each([
    [' ', '␣'],
    ['␣', 'U+2423'],
    ['\n', '\\n'],
    ['\x1b', 'U+001B'],
    ['\u00a0', 'U+00A0'],
    ['\u202e', 'U+202E'],
    ['\ufe0f', 'U+FE0F'],
    ['\u0301', '◌\u0301'],
    ['end of file', 'end␣of␣file'],
    ['é', 'é'],
  ])('%j shows as %s', (symbol, label) => {
    expect(symbolLabel(symbol, 'text')).toBe(label);
  });

  test('every byte has a label of its own that can be seen', () => {
    const labels = ofBytes(Uint8Array.from({ length: 256 }, (_, byte) => byte)).leaves.map(
      ({ label }) => label,
    );
    expect(new Set(labels).size).toBe(256);
    expect(labels.filter((label) => !/^[!-~␣]+$/.test(label))).toEqual([]);
    expect(labels[0xe9]).toBe('0xE9');
  });
});

describe('construction', () => {
  test('the lighter tree goes left, as 0', () => {
    expect(codewordsOf(UNTIED.table)).toEqual(UNTIED.codewords);
  });

  test.each([
    ['b:1,a:1', { b: '0', a: '1' }, 0, 'the earlier symbol comes first'],
    ['a:1,b:1,c:2', { c: '0', a: '10', b: '11' }, 1, 'a symbol comes before a merged tree'],
    ['a:1,b:1,c:1,d:1', { a: '00', b: '01', c: '10', d: '11' }, 2, 'the older tree comes first'],
  ])('the tie in %s breaks as it is told', (table, codewords, step, rule) => {
    expect(codewordsOf(table)).toEqual(codewords);
    expect(describeStep(ofTable(table), step)).toContain(rule);
  });

  test('fractions tie exactly', () => {
    expect(codewordsOf('a:0.1,b:0.7,c:0.8')).toEqual(codewordsOf('a:1,b:7,c:8'));
  });

  test('each merge takes the front two of the queue that is shown', () => {
    const property = fc.property(anyText, (text) => {
      const code = buildCode(textFrequencies(text));
      code.merges.forEach((merge, step) => {
        const queue = queueAfter(code, step);
        expect(queue.slice(0, 2).map(({ id }) => id)).toEqual(merge.children.map(({ id }) => id));
        expect(queue.flatMap(leavesOf)).toHaveLength(code.leaves.length);
      });
    });
    fc.assert(property, { seed: 6 });
  });

  test('no symbols give no tree, and one symbol the codeword 0', () => {
    expect(ofTable('')).toMatchObject({ total: 0, leaves: [], merges: [], root: undefined });
    expect(codewordsOf('a:9')).toEqual({ a: '0' });
    expect(describeStep(ofTable('a:9'), 0)).toContain('nothing to merge');
  });
});

test('the table sorts by each column', () => {
  const { leaves } = ofTable(UNTIED.table);
  const orders = CODE_COLUMNS.map((column) =>
    sortLeaves(leaves, column, true)
      .map(({ symbol }) => symbol)
      .join(''),
  );
  expect(orders).toEqual(['fedcba', 'adbcef', 'adbcef', 'defbca', 'efbcda', 'dabcef']);
});

describe('coding', () => {
  const code = ofTable(UNTIED.table);

  test.each(UNTIED.messages)('$text is $bits, both ways', ({ bits, text }) => {
    expect(encode(code, text).bits).toBe(bits);
    expect(spell(code, decode(code, bits).leaves)).toBe(text);
  });

  test('any text comes back, counted as characters or as bytes', () => {
    const property = fc.property(anyText, (text) => {
      for (const own of [buildCode(textFrequencies(text)), ofBytes(new TextEncoder().encode(text))]) {
        const { leaves, problem } = decode(own, encode(own, text).bits);
        expect([spell(own, leaves), problem]).toEqual([text, undefined]);
      }
    });
    fc.assert(property, { seed: 6 });
  });

  test('words are matched longest first and spelled with spaces', () => {
    const words = ofTable('the:4, then:2, end:1');
    expect(spell(words, encode(words, 'then the  end').leaves)).toBe('then the end');
    expect(encode(words, 'the cat').problem).toContain('"cat"');
  });

  test('the walk visits a node for each bit, and passes over blanks', () => {
    const { walk, bits } = decode(code, '10 1\n0');
    expect(bits).toBe('1010');
    expect(walk.map(({ weight }) => weight)).toEqual([55000, 25000, 13000, 45000]);
    expect(describeBit(walk[1])).toBe('0 goes left. No symbol yet: 2 codewords start with 10.');
    expect(describeBit(walk[2])).toBe('1 goes right and reaches "b". The next bit starts at the root.');
  });

  test.each([
    ['0110', 'The bits end inside a codeword: 110 needs more bits to become "e" or "f".'],
    ['01', 'The bits end inside a codeword: 1 needs more bits to become "d", "b" or 3 others.'],
    ['0 2', 'Character 3, "2", is not a bit: only 0 and 1 are.'],
  ])('decoding %j keeps what came first and says what is wrong', (bits, problem) => {
    expect(decode(code, bits)).toMatchObject({ leaves: [{ symbol: 'a' }], problem });
  });

  test('a symbol without a code is named', () => {
    expect(encode(code, 'ab c')).toMatchObject({
      bits: '0101',
      problem: 'Character 3, space, has no code: only the symbols that were counted have one.',
    });
    expect(encode(ofBytes(Uint8Array.of(0xe9)), 'é').problem).toContain('"é", has no code');
  });

  test('bits that a code of one or no symbols lacks get a message', () => {
    expect(decode(ofTable('a:1'), '001').problem).toBe(
      'Bit 3 is 1, which leads nowhere: the only codeword is 0.',
    );
    expect(decode(ofTable(''), '0').problem).toBe('There are no symbols, so there is no code.');
    expect(decode(ofTable(''), '').problem).toBeUndefined();
  });

  test('the text that the encoder starts from always has a code', () => {
    const property = fc.property(fc.uint8Array({ maxLength: 80, size: 'max' }), (bytes) => {
      expect(encode(ofBytes(bytes), sampleOfBytes(bytes)).problem).toBeUndefined();
    });
    fc.assert(property, { seed: 6 });
    expect(sampleOfBytes(new TextEncoder().encode('\0\0\n  Chapter one\nIt was'))).toBe('Chapter one');
    expect(sampleOfTable(code)).toBe('abcdef');
  });
});
