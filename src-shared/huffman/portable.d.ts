/*
 * `min-heap`, `tree`, `code-lengths`, `canonical` and `table` are compiled twice: as TypeScript, for the
 * inspector, and as AssemblyScript, into the archiver's kernels. They keep to what both languages mean
 * alike (classes, typed arrays, plain loops) and allocate only in constructors. AssemblyScript has these
 * two number types built in.
 */

/** An integer that fits in 32 bits. */
type i32 = number;

/** A double, which holds any count up to 2^53 exactly. */
type f64 = number;
