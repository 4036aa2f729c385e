// Loading piscina's many files one by one would delay every command and every thread, so it is bundled.
// Its two halves are bundled apart: the pool into the programs that own one, and the script that starts
// each thread into pool-thread.cjs.
import { readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { OnLoadResult, OnResolveResult, Plugin } from 'esbuild';
import { ROOT } from '../project';

const PISCINA: string = dirname(require.resolve('piscina'));

/** The name of the thread script's bundle, and of its virtual source. */
export const POOL_THREAD = 'pool-thread';

/** `move` marks a result with a symbol that is private to one copy of piscina: the thread script's. */
const POOL_THREAD_SOURCE = `
  const { markMovable } = require('./common.js');
  const { kTransferable, kValue } = require('./symbols.js');
  globalThis.piscinaInThread = {
    move: (transferable) => (markMovable(transferable), transferable),
    transferableSymbol: kTransferable,
    valueSymbol: kValue,
  };
  require('./worker.js');`;

/** A test that runs the engine from its source has an unbundled pool, and so an unbundled thread script. */
const PISCINA_IN_WORKER_SOURCE = `module.exports = globalThis.piscinaInThread ?? require('piscina');`;

const THREAD_SCRIPT_PATH = "(__dirname, 'worker.js')";

function poolSource(path: string): string {
  const source = readFileSync(path, 'utf8');
  if (!source.includes(THREAD_SCRIPT_PATH)) throw new Error(`${path} no longer says ${THREAD_SCRIPT_PATH}.`);
  return source.replace(THREAD_SCRIPT_PATH, `(__dirname, '${POOL_THREAD}.cjs')`);
}

export const bundledPiscina: Plugin = {
  name: 'bundled-piscina',
  setup(build): void {
    const namespace = 'piscina';
    build.onResolve({ filter: new RegExp(`^${POOL_THREAD}$`) }, ({ path }): OnResolveResult => ({
      path,
      namespace,
    }));
    build.onResolve({ filter: /^piscina$/ }, (args): OnResolveResult | undefined => {
      if (args.namespace === namespace) return { external: true };
      return args.importer.startsWith(join(ROOT, 'workers') + sep)
        ? { path: 'in-worker', namespace }
        : undefined;
    });
    build.onLoad({ filter: /./, namespace }, ({ path }): OnLoadResult => ({
      contents: path === POOL_THREAD ? POOL_THREAD_SOURCE : PISCINA_IN_WORKER_SOURCE,
      resolveDir: PISCINA,
    }));
    build.onLoad({ filter: /[\\/]piscina[\\/]dist[\\/]index\.js$/ }, ({ path }): OnLoadResult => ({
      contents: poolSource(path),
    }));
  },
};
