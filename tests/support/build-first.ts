import { buildParts } from '../../scripts/build/parts';

/** Tests run the real workers, kernels and command, so those must match the source. */
export const setup = () => buildParts('kernels', 'node');
