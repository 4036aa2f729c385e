import { truncateSync } from 'node:fs';
import { expect } from 'vitest';
import { huf } from '../support/command';
import { MIB, noise } from '../support/contents';
import { it } from '../support/engine';
import { TEXTBOOK_TABLES, UNTIED } from '../support/textbook-tables';

interface Row {
  symbol: string;
  count: number;
  code: string;
}

async function explained(...args: string[]) {
  const { status, stdout, stderr } = await huf(['explain', ...args, '--json']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

it.for(TEXTBOOK_TABLES)('$name cost what the textbook says', async ({ table, bits }) => {
  expect(await explained('--freq', table)).toMatchObject(bits);
});

it.for(UNTIED.messages)(
  "the table without ties has the textbook's code, and decodes $text",
  async ({ bits, text }) => {
    const { symbols, decoded } = await explained('--freq', UNTIED.table, '--decode', bits);
    expect(Object.fromEntries(symbols.map(({ symbol, code }: Row) => [symbol, code]))).toEqual(
      UNTIED.codewords,
    );
    expect(decoded).toBe(text);
  },
);

it('prints the table, the totals and the tree', async () => {
  const { stdout } = await huf(['explain', '--text', 'a aba', '--decode', '011']);
  expect(stdout).toBe(`3 distinct symbols, 5 in all

Symbol  Count  Share  Codeword  Length  Bits
a           3  60.0%  1              1     3
␣           1  20.0%  00             2     2
b           1  20.0%  01             2     2

                   Bits  Per symbol  Of original
Original             40        8.00       100.0%
Fixed-length code    10        2.00        25.0%
Huffman code          7        1.40        17.5%
Entropy bound       6.9        1.37        17.1%

Short codewords for frequent symbols save 30.0% on a fixed-length code, and come within 2.1% of the entropy bound.

(5)
├─0─ (2)
│    ├─0─ ␣ (1)  00
│    └─1─ b (1)  01
└─1─ a (3)  1

Decoded: ba
`);
});

it('keeps the JSON fields that scripts rely on', async () => {
  expect(await explained('--freq', 'space:1,b:3')).toEqual({
    alphabet: 'text',
    total: 4,
    symbols: [
      { id: 0, symbol: ' ', label: '␣', count: 1, code: '0', length: 1, bits: 1 },
      { id: 1, symbol: 'b', label: 'b', count: 3, code: '1', length: 1, bits: 3 },
    ],
    steps: [
      {
        id: 2,
        weight: 4,
        left: { id: 0, weight: 1, symbols: [' '] },
        right: { id: 1, weight: 3, symbols: ['b'] },
      },
    ],
    originalBits: 32,
    fixedBits: 4,
    huffmanBits: 4,
    entropyBits: expect.closeTo(3.2451, 4),
    notes: [],
  });
});

it('counts a file as bytes, and the same text as characters', async ({ scratch }) => {
  expect((await explained('--text', 'éé')).symbols).toMatchObject([{ symbol: 'é', count: 2 }]);
  expect(await explained(scratch.file('accents.txt', 'éé'), '--decode', '10')).toMatchObject({
    symbols: [
      { byte: 0xa9, label: '0xA9', count: 2 },
      { byte: 0xc3, label: '0xC3', count: 2 },
    ],
    decoded: 'é',
  });
});

it('counts every byte of a file of several blocks', async ({ scratch }) => {
  const contents = noise(9 * MIB + 5);
  const counts = new Array(256).fill(0);
  for (const byte of contents) counts[byte]++;
  const { symbols } = await explained(scratch.file('noise', contents));
  expect(symbols.map(({ count }: Row) => count)).toEqual(counts);
});

it('counts past 32 bits', { timeout: 300_000 }, async ({ scratch }) => {
  const path = scratch.file('sparse', 'x');
  truncateSync(path, 2 ** 32 + 8);
  expect(await explained(path)).toMatchObject({
    symbols: [{ count: 2 ** 32 + 7 }, { count: 1 }],
    originalBits: 2 ** 35 + 64,
  });
});

it('explains empty input and a single symbol', async ({ scratch }) => {
  for (const input of [['--text', ''], ['--freq', ''], [scratch.file('empty', '')]]) {
    expect(await explained(...input)).toMatchObject({
      symbols: [],
      steps: [],
      huffmanBits: 0,
      entropyBits: 0,
    });
  }
  expect((await huf(['explain', '--text', ''])).stdout).toContain('The input is empty');
  expect(await explained('--text', 'zzz', '--decode', '00')).toMatchObject({
    symbols: [{ code: '0' }],
    steps: [],
    huffmanBits: 3,
    decoded: 'zz',
  });
});

it('says on stderr what it assumed about a table', async () => {
  const { status, stdout, stderr } = await huf(['explain', '--freq', 'a:0.5,b:0.25', '--json']);
  expect([status, stderr]).toEqual([0, 'huf: Multiplied every count by 100 to make them whole.\n']);
  expect(JSON.parse(stdout).notes).toHaveLength(1);
});

it('sends no control character of the input to the terminal', async () => {
  const text = '\x1b\x9b\u202e\x07';
  for (const format of [[], ['--json']]) {
    const { stdout } = await huf(['explain', '--text', text, '--decode', '00011011', ...format]);
    expect(stdout).toContain('U+009B');
    expect([...text].filter((control) => stdout.includes(control))).toEqual([]);
  }
});

it.for([
  [[], 'nothing to explain'],
  [['--text', 'a', '--freq', 'a:1'], 'more than one thing'],
  [['no-such-file'], 'no-such-file'],
  [['.'], 'not an ordinary file'],
  [['--freq', 'a:1,a:2'], '"a" is listed twice'],
  [['--freq', 'a:1,b:-2'], '"b" is "-2", which is negative'],
  [['--freq', 'a:1,b:lots'], '"b" is "lots", which is not a number'],
  [['--freq', 'a:1,b:1.234'], 'could mean 1234 or 1.234'],
  [['--freq', UNTIED.table, '--decode', '011'], 'end inside a codeword'],
  [['--freq', UNTIED.table, '--decode', '0x'], '"x", is not a bit'],
] as const)('refuses %j', async ([args, message]) => {
  expect(await huf(['explain', ...args])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
