/** What a reader made of a case, and the checks that every case must pass. */
import assert from 'node:assert/strict';
import { HufError, type ErrorCode } from '../../src-shared/errors';
import { Refusal } from '../plain-reader/refusal';

/** All that bad input may lead to. */
const CLEAN_CODES: ErrorCode[] = ['damaged', 'not-archive', 'newer-version', 'unsafe', 'limit'];

/** Gives back a clean error, and throws any other. */
export function cleanError(error: unknown) {
  if (error instanceof HufError && CLEAN_CODES.includes(error.code) && !error.message.includes('undefined')) {
    return error;
  }
  throw error;
}

export function resultOrError<T>(read: () => T) {
  try {
    return read();
  } catch (error) {
    return cleanError(error);
  }
}

/**
 * The product and the document must accept the same input, and read the same from it. They need not
 * refuse for the same reason, because input can break several rules.
 */
export function agree<T>(product: T | HufError, plain: T | Refusal) {
  if (product instanceof HufError) {
    assert(plain instanceof Refusal, `The document allows what the product refuses. ${product.message}`);
    return 'refused';
  }
  if (plain instanceof Refusal)
    assert.fail(`The product accepts what the document refuses (${plain.message}).`);
  if (Buffer.isBuffer(product))
    assert(product.equals(plain as Buffer), 'The readers decode different bytes.');
  else assert.deepEqual(product, plain);
  return 'accepted';
}

export type Verdict = ReturnType<typeof agree>;
