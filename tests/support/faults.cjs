/**
 * Loaded into every thread of a real `huf` process by `--require`. It makes things go wrong at a
 * chosen file system call, as HUF_FAULT says:
 *   { "thread": "main" | "worker", "call": 3 | "name of a function", "path": "a part of its first argument", "fault": ... }
 * For "read", "from" is the first position in any file that fails. A fault is a signal's name, "exit" for the thread, or an error code.
 */
const fs = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const { thread, call, path, from, fault } = JSON.parse(process.env.HUF_FAULT);
const CHANGING_CALLS = 'open close write writev sync mkdir link unlink rename symlink chmod fchmod'.split(
  ' ',
);
let calls = 0;

function isDue(name, first) {
  if (typeof call === 'number') return ++calls === call;
  return name === call && (path === undefined || String(first).includes(path));
}

function strike(syscall) {
  if (fault === 'exit') process.exit(9);
  if (!fault.startsWith('SIG')) throw Object.assign(new Error(fault), { code: fault, syscall });
  process.kill(process.pid, fault);
  // The signal must arrive before the job can get any further.
  if (!isMainThread) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
}

function watch(object, suffix) {
  for (const name of CHANGING_CALLS) {
    const real = object[name + suffix];
    if (!real) continue;
    object[name + suffix] = function (...args) {
      if (isDue(name, args[0])) strike(name);
      return real.apply(this, args);
    };
  }
  return object;
}

/** Reads fail past a position, as on a disk with bad sectors. */
function failReadsFrom(position) {
  const real = fs.readSync;
  fs.readSync = (...args) => (args[4] >= position ? strike('read') : real(...args));
}

if (isMainThread === (thread === 'main')) {
  if (call === 'read') failReadsFrom(from);
  watch(fs, 'Sync');
  const { open } = fs.promises;
  fs.promises.open = async (...args) => watch(await open(...args), '');
}
