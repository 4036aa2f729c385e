import type { Page } from '@playwright/test';
import { tab } from './flows';

/** The inspector's parts, found as a user of a screen reader would find them wherever that is possible. */
export class Inspector {
  constructor(private readonly page: Page) {}

  static async open(page: Page) {
    await tab(page, 'Inspector').click();
    return new Inspector(page);
  }

  get costs() {
    return this.page.getByRole('region', { name: 'Cost' });
  }

  get rows() {
    return this.page.getByRole('grid', { name: 'Counts and codes' }).locator('tbody tr');
  }

  get tree() {
    return this.page.getByRole('application', { name: 'Huffman tree' });
  }

  get caption() {
    return this.page.getByRole('region', { name: 'Tree' }).getByRole('status');
  }

  /** The bits along the lit path, from the root. */
  get litBits() {
    return this.tree.locator('.bit.lit');
  }

  /** The weights in the priority queue, from its front. */
  get queue() {
    return this.page.getByRole('list', { name: 'Priority queue' }).locator('strong');
  }

  column(heading: 'Symbol' | 'Count' | 'Share' | 'Codeword' | 'Length' | 'Bits') {
    const place = ['Symbol', 'Count', 'Share', 'Codeword', 'Length', 'Bits'].indexOf(heading) + 1;
    return this.rows.locator(`td:nth-child(${place})`);
  }

  bitsOf(line: string) {
    return this.costs
      .getByRole('row', { name: new RegExp(`^${line}`) })
      .getByRole('cell')
      .nth(1);
  }

  /** A source, or a pane beside the tree. */
  choose(name: 'Text' | 'Table' | 'File' | 'Codes' | 'Build' | 'Encode' | 'Decode') {
    return this.page.getByRole('radio', { name, exact: true }).check();
  }

  async typeText(text: string) {
    await this.choose('Text');
    await this.page.getByLabel('Text to inspect').fill(text);
  }

  async typeTable(table: string) {
    await this.choose('Table');
    await this.page.getByLabel('Frequency table').fill(table);
  }
}
