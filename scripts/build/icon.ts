import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { ROOT } from '../project';

let rendererReady: Promise<void> | undefined;

/** Draws the icon as a square PNG. */
export async function writeIcon(path: string, pixels: number): Promise<void> {
  await (rendererReady ??= initWasm(readFileSync(require.resolve('@resvg/resvg-wasm/index_bg.wasm'))));
  const drawing = new Resvg(readFileSync(join(ROOT, 'assets', 'icon.svg')), {
    fitTo: { mode: 'width', value: pixels },
  });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, drawing.render().asPng());
}
