/** Exercises from textbooks and courses. Ties allow several optimal codes, so only totals are compared. */
export const TEXTBOOK_TABLES = [
  {
    name: 'six letters with no ties',
    table: 'a:45000, b:13000, c:12000, d:16000, e:9000, f:5000',
    bits: { originalBits: 800_000, fixedBits: 300_000, huffmanBits: 224_000 },
  },
  {
    name: 'six capitals with ties',
    table: 'A=2; B=5; C=4; D=6; E=10; F=5',
    bits: { originalBits: 256, fixedBits: 96, huffmanBits: 80 },
  },
  {
    name: 'twelve symbols with a full stop and a space',
    table: 'n:4,o:7,.:15, :10,t:5,r:4,y:2,d:2,h:1,e:2,i:1,s:1',
    bits: { originalBits: 432, fixedBits: 216, huffmanBits: 168 },
  },
  {
    name: 'eight symbols in spreadsheet columns',
    table: 'Symbol\tCount\n \t17\na\t12\nb\t4\nc\t5\nd\t19\ne\t12\nf\t4\n.\t4\n',
    bits: { originalBits: 616, fixedBits: 231, huffmanBits: 212 },
  },
];

/** With no ties and the lighter tree on the left, the first table has exactly one code. */
export const UNTIED = {
  table: TEXTBOOK_TABLES[0].table,
  codewords: { a: '0', b: '101', c: '100', d: '111', e: '1101', f: '1100' },
  messages: [
    { bits: '0101100', text: 'abc' },
    { bits: '10111010111', text: 'bead' },
  ],
};
