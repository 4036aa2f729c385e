import { readFileSync } from 'node:fs';
import { TEXTBOOK_TABLES, UNTIED } from '../support/textbook-tables';
import { expect, test } from './support/fixtures';
import { button } from './support/flows';
import { Inspector } from './support/inspector';

test("every figure of the textbook's tables comes out of the window", async ({ page }) => {
  const inspector = await Inspector.open(page);
  for (const { table, bits } of TEXTBOOK_TABLES) {
    await inspector.typeTable(table);
    await expect(inspector.bitsOf('Original')).toHaveText(bits.originalBits.toLocaleString('en'));
    await expect(inspector.bitsOf('Fixed-length code')).toHaveText(bits.fixedBits.toLocaleString('en'));
    await expect(inspector.bitsOf('Huffman code')).toHaveText(bits.huffmanBits.toLocaleString('en'));
  }

  await inspector.typeTable(UNTIED.table);
  await button(page, 'Symbol').click();
  await expect(inspector.column('Symbol')).toHaveText(Object.keys(UNTIED.codewords));
  await expect(inspector.column('Codeword')).toHaveText(Object.values(UNTIED.codewords));
  await inspector.choose('Decode');
  for (const { bits, text } of UNTIED.messages) {
    await page.getByLabel('Bits to decode').fill(bits);
    await expect(page.getByLabel('Decoded text')).toHaveText(text);
  }
});

test('text counts as characters, blanks show, and the table sorts', async ({ page }) => {
  const inspector = await Inspector.open(page);
  await inspector.typeText('😀😀😀😀  \n');
  await expect(inspector.rows.first().getByRole('gridcell')).toHaveText(['😀', '4', '57.1%', '1', '1', '4']);
  await expect(inspector.column('Symbol')).toHaveText(['😀', '␣', '\\n']);
  await expect(
    page.getByRole('img', { name: 'Frequency chart, from "😀", 57.1%' }).locator('.bar'),
  ).toHaveCount(3);
  await button(page, 'Count').click();
  await expect(inspector.column('Count')).toHaveText(['1', '2', '4']);
  await expect(page.getByRole('columnheader', { name: 'Count' })).toHaveAttribute('aria-sort', 'ascending');
});

test('empty input and a single symbol work in every pane', async ({ huf, page }) => {
  const inspector = await Inspector.open(page);
  await inspector.typeText('');
  await expect(page.getByRole('heading', { name: 'No symbols yet' })).toBeVisible();
  await expect(inspector.bitsOf('Huffman code')).toHaveText('0');
  await expect(inspector.costs).not.toContainText('NaN');
  await huf.expectAccessible();

  await inspector.typeText('zzz');
  await expect(inspector.column('Codeword')).toHaveText(['0']);
  await inspector.choose('Build');
  await expect(page.getByText('nothing to merge')).toBeVisible();
  await inspector.choose('Encode');
  await button(page, 'Decode these').click();
  await expect(page.getByLabel('Decoded text')).toHaveText('zzz');
  await page.getByLabel('Bits to decode').fill('01');
  await expect(page.getByText('Bit 2 is 1, which leads nowhere')).toBeVisible();
});

test('a mistake in a table is named, and an ambiguous count is asked about', async ({ huf, page }) => {
  const inspector = await Inspector.open(page);
  for (const [table, message] of [
    ['a:1, a:2', '"a" is listed twice'],
    ['a:1, b:-2', '"b" is "-2", which is negative'],
    ['a:1, <b>x</b>:lots', '"<b>x</b>" is "lots", which is not a number'],
    ['a:5, b:1,234', 'could mean 1234 or 1.234'],
  ]) {
    await inspector.typeTable(table);
    await expect(page.getByRole('alert')).toContainText(message);
  }
  await huf.expectAccessible();
  await button(page, 'Read as thousands').click();
  await expect(inspector.column('Count')).toHaveText(['1,234', '5']);
  await expect(page.getByText('Read "1,234" as 1234')).toBeVisible();

  // The answer does not carry over to another table.
  await inspector.typeTable('x:7, y:2.500');
  await button(page, 'Read as decimals').click();
  await expect(inspector.column('Count')).toHaveText(['70', '25']);
});

test('pointing at a symbol lights its path, and a click keeps it lit', async ({ page }) => {
  const inspector = await Inspector.open(page);
  await inspector.typeTable(UNTIED.table);
  await expect(inspector.tree.locator('.branch')).toHaveText([
    '100,000',
    '55,000',
    '25,000',
    '30,000',
    '14,000',
  ]);
  await expect(inspector.tree.locator('.bit')).toHaveCount(10);

  await inspector.rows.filter({ hasText: '9,000', hasNotText: '39,000' }).hover();
  await expect(inspector.litBits).toHaveText([...UNTIED.codewords.e]);
  await inspector.costs.hover();
  await expect(inspector.litBits).toHaveCount(0);

  await inspector.tree.getByText('b', { exact: true }).click();
  await inspector.costs.hover();
  await expect(inspector.litBits).toHaveText([...UNTIED.codewords.b]);
  await expect(inspector.rows.and(page.locator('[aria-selected=true]'))).toContainText('13,000');
});

test('the tree exports as an SVG document, and a failure to save is shown', async ({
  huf,
  page,
  scratch,
}) => {
  const inspector = await Inspector.open(page);
  await inspector.typeTable('<i>:1, &:2');
  await huf.dialogs.willSave(scratch.path('tree.svg'));
  await button(page, 'Export as SVG').click();
  await expect(inspector.caption).toContainText('Saved as');
  const texts = await page.evaluate(
    (svg) =>
      [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text, parsererror')].map(
        (node) => node.textContent,
      ),
    readFileSync(scratch.path('tree.svg'), 'utf8'),
  );
  expect(texts).toEqual(['0', '1', '3', '<i>', '1', '&', '2']);

  await huf.dialogs.willSave(scratch.path('tree.svg', 'under-a-file.svg'));
  await button(page, 'Export as SVG').click();
  await expect(page.getByRole('alert')).toContainText('tree.svg');
});

test('the construction steps, scrubs, plays and pauses', async ({ page }) => {
  await page.clock.install();
  const inspector = await Inspector.open(page);
  await inspector.typeTable('a:45, b:13, c:12, d:16, e:9, f:5');
  await inspector.choose('Build');
  await expect(inspector.queue).toHaveText(['5', '9', '12', '13', '16', '45']);
  await expect(page.getByText('"f" (5) goes left as 0, and "e" (9) goes right as 1')).toBeVisible();

  await button(page, 'Next merge').click();
  await expect(inspector.queue).toHaveText(['12', '13', '14', '16', '45']);
  await expect(inspector.tree.locator('.branch')).toHaveText(['14']);
  await page.getByRole('slider').fill('4');
  await expect(inspector.queue).toHaveText(['45', '55']);
  await button(page, 'Previous merge').click();
  await expect(inspector.queue).toHaveText(['25', '30', '45']);

  await page.clock.pauseAt(Date.now() + 3_600_000);
  await button(page, 'Play').press('Enter');
  await page.clock.runFor(1500);
  await button(page, 'Pause').press('Enter');
  await page.clock.runFor(10_000);
  await expect(inspector.queue).toHaveText(['45', '55']);
  await button(page, 'Play').press('Enter');
  await page.clock.runFor(1500);
  await expect(inspector.queue).toHaveText(['100']);
  await expect(button(page, 'Play')).toBeVisible();
});

test('text becomes coloured bits, and bits walk the tree one at a time', async ({ page }) => {
  const inspector = await Inspector.open(page);
  await inspector.typeTable(UNTIED.table);
  await inspector.choose('Encode');
  await page.getByLabel('Text to encode').fill('babz');
  const codewords = page.getByRole('group', { name: 'Encoded bits' }).locator('.bits');
  await expect(codewords).toHaveText(['101', '0', '101']);
  await expect(page.getByText('Character 4, "z", has no code')).toBeVisible();
  const [b, a, bAgain] = await codewords.evaluateAll((all) =>
    all.map((bits) => getComputedStyle(bits).backgroundColor),
  );
  expect([b === bAgain, b === a]).toEqual([true, false]);

  await inspector.choose('Decode');
  const bits = page.getByLabel('Bits to decode');
  for (const typed of ['1', '11', '110']) {
    await bits.press(typed.slice(-1));
    await expect(inspector.litBits).toHaveText([...typed]);
  }
  await expect(page.getByText('The bits end inside a codeword: 110')).toBeVisible();
  await bits.pressSequentially('1x');
  await expect(page.getByText('Character 5, "x", is not a bit')).toBeVisible();
  await expect(page.getByLabel('Decoded text')).toHaveText('e');
  await button(page, 'Previous bit').click();
  await expect(inspector.litBits).toHaveText([...'110']);
  await expect(page.getByLabel('Decoded text')).toHaveText('');
});

test('thousands of symbols can all be reached, and more than the limit get a message', async ({ page }) => {
  const characters = (count: number) =>
    String.fromCodePoint(...Array.from({ length: count }, (_, index) => 0x4e00 + index));
  const inspector = await Inspector.open(page);
  await inspector.typeText(characters(600));
  await inspector.rows.first().press('End');
  await expect(inspector.rows.nth(599)).toBeFocused();
  await inspector.typeText(characters(5001));
  await expect(page.getByRole('alert')).toContainText('5,001 distinct symbols');
});

test('a large code catches up with what was typed', async ({ page }) => {
  const inspector = await Inspector.open(page);
  await inspector.typeText(String.fromCodePoint(...Array.from({ length: 300 }, (_, index) => 0x100 + index)));
  await page.keyboard.type('zzzzz');
  await expect(inspector.column('Symbol').first()).toHaveText('z');
  await expect(inspector.column('Count').first()).toHaveText('5');
  await page.keyboard.type('z');
  await inspector.typeText('ab');
  await expect(inspector.column('Symbol')).toHaveText(['a', 'b']);
});

test('everything works by keyboard', async ({ page }) => {
  const inspector = await Inspector.open(page);
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.getByRole('radio', { name: 'Text' }).focus();
  await press('Tab', 'Enter');
  await page.getByRole('menuitem', { name: 'The textbook table' }).press('Enter');
  await expect(button(page, 'Examples')).toBeFocused();
  await press('Tab');
  await expect(page.getByLabel('Frequency table')).toBeFocused();

  await press('Tab', 'Tab', 'Enter', ...new Array(6).fill('Tab'), 'ArrowDown');
  await expect(inspector.litBits).toHaveText([...UNTIED.codewords.b]);
  await expect(inspector.rows.nth(1)).toBeFocused();
  await press('End');
  await expect(inspector.caption).toContainText('"f" (5.0%) is 1100');

  await press('Escape', 'Tab', 'Tab', 'Tab', 'Tab');
  await expect(inspector.tree).toBeFocused();
  const leaf = inspector.tree.getByText('c', { exact: true });
  const fitted = (await leaf.boundingBox())!;
  await press('ArrowLeft');
  expect((await leaf.boundingBox())!.x).toBeGreaterThan(fitted.x);
  await press('+');
  expect((await leaf.boundingBox())!.height).toBeGreaterThan(fitted.height);
  await press('0');
  expect(await leaf.boundingBox()).toEqual(fitted);

  await page.getByRole('radio', { name: 'Codes' }).focus();
  await press('ArrowRight', 'Tab', 'Tab', 'Tab', 'Space', 'Tab', 'ArrowRight');
  await expect(inspector.queue).toHaveText(['14', '16', '25', '45']);
});

test('every pane is accessible in both themes, and fits the smallest window', async ({ huf, page }) => {
  await huf.setSize(1, 1);
  const inspector = await Inspector.open(page);
  await inspector.typeTable('a:0.45, b:0.13, c:0.12, d:0.16, e:0.09, f:0.05');
  const check = async () => {
    await huf.expectAccessible();
    const sideways = await page.evaluate(() =>
      [...document.querySelectorAll('main .inspector, main .card, main .scroller')]
        .filter((part) => part.scrollWidth > part.clientWidth)
        .map((part) => part.className),
    );
    expect(sideways).toEqual([]);
  };
  await inspector.rows.first().click();
  await check();
  await inspector.choose('Build');
  await button(page, 'Next merge').click();
  await check();
  await inspector.choose('Encode');
  await check();
  await button(page, 'Decode these').click();
  await page.getByLabel('Bits to decode').pressSequentially('11');
  await check();
});
