// A thread of its own, because a decoder that hangs never gives the main thread back.
const { writeSync } = require('node:fs');
const { workerData } = require('node:worker_threads');

const { currentCase, repeatCommand } = workerData;
const INTERVAL_MS = 250;
/** Far more than any case needs, even on a loaded machine. */
const MOST_TICKS = 60_000 / INTERVAL_MS;
const MOST_MEMORY = 1.5 * 2 ** 30;

function stop(what, caseNumber) {
  writeSync(2, `Case ${caseNumber} ${what}.\nRepeat it with: ${repeatCommand} ${caseNumber}\n`);
  process.kill(process.pid, 'SIGKILL');
}

let watched = -1;
let ticks = 0;
setInterval(() => {
  const caseNumber = Atomics.load(currentCase, 0);
  ticks = caseNumber === watched ? ticks + 1 : 0;
  watched = caseNumber;
  if (ticks > MOST_TICKS) stop('hangs', caseNumber);
  if (process.memoryUsage.rss() > MOST_MEMORY) stop('takes runaway memory', caseNumber);
}, INTERVAL_MS);
