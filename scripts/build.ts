import { buildParts } from './build/parts';
import { runScript } from './script';

runScript(() => buildParts(...process.argv.slice(2)));
