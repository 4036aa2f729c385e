/*
 * Memory holds, in order:
 *
 *   fixed tables   `memory.data`, and the objects made when the module starts
 *   workspace      the block's bytes, its payload, then whatever its method allocates
 *
 * The workspace is a stack that is reset for each block and never cleared: a kernel must not let bytes
 * that it has not written affect its result.
 */

const PAGE_BITS = 16;
const CACHE_LINE: usize = 64;

/** Copies and loads may run this far past the end of any allocation. */
const OVERRUN: usize = 64;

let bottom: usize = 0;
let top: usize = 0;

export function resetWorkspace(): void {
  if (bottom === 0) bottom = usize(memory.size()) << PAGE_BITS;
  top = bottom;
}

export function allocate(bytes: usize): usize {
  const start = top;
  top = (start + bytes + OVERRUN + CACHE_LINE - 1) & ~(CACHE_LINE - 1);
  const missingPages = i32(top >> PAGE_BITS) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable();
  return start;
}

/** Frees `allocation` and everything allocated after it. */
export function release(allocation: usize): void {
  top = allocation;
}

@inline
export function copy16(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
}

/** Copies whole vectors, so at least one and up to 15 bytes too many. `from` must not be just below `to`. */
@inline
export function copyVectors(to: usize, from: usize, bytes: usize): void {
  const end = to + bytes;
  do {
    copy16(to, from);
    to += 16;
    from += 16;
  } while (to < end);
}

export function equalBytes(left: usize, right: usize, bytes: usize): bool {
  const end = left + bytes;
  let difference = i32x4.splat(0);
  for (; left + 32 <= end; left += 32, right += 32) {
    const low = v128.xor(v128.load(left), v128.load(right));
    const high = v128.xor(v128.load(left, 16), v128.load(right, 16));
    difference = v128.or(difference, v128.or(low, high));
  }
  for (; left < end; left++, right++) if (load<u8>(left) !== load<u8>(right)) return false;
  return !v128.any_true(difference);
}
