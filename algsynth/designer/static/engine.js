// Asks the engine. A quick answer follows each change, and the full one follows a pause.

import { isCurrent, on, state, update } from "./store.js";
import { learn } from "./task.js";
import { view } from "./view.js";

const PAUSE = 220;
const PATIENCE = 1500;

export async function ask(job, request, signal) {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(`api/${job}`, { method: "POST", headers, body: JSON.stringify(request), signal });
    return { revision: request.revision, ...(await response.json()) };
  } catch {
    return signal?.aborted ? null : { revision: request.revision, error: "algsynth does not answer. Is it still running?" };
  }
}

export const question = () => ({ task: state.task, job: state.job, revision: state.revision });

let quick = null;
let isOwed = false;

// One request is out at a time, and the next has the latest task. One that is stuck is given up.
export async function askQuickly() {
  if (quick) {
    isOwed = true;
    if (quick.revision === state.revision || performance.now() - quick.since < PATIENCE) return;
    quick.controller.abort();
  }
  const request = { ...question(), view: view.square() };
  const own = (quick = { controller: new AbortController(), since: performance.now(), revision: state.revision });
  isOwed = false;
  const answer = await ask("quick", request, own.controller.signal);
  if (quick !== own) return;
  quick = null;
  if (isOwed) askQuickly();
  if (answer.late) return;
  learn(request.task, answer);
  update({ curves: answer.curves ? { revision: answer.revision, lines: answer.curves } : null });
  if ((answer.status || answer.error) && answer.revision > (state.answer?.revision ?? 0)) update({ answer });
}

let full = null;
let timer;

async function askFully() {
  full?.abort();
  const own = (full = new AbortController());
  const answer = await ask("full", question(), own.signal);
  if (full === own) full = null;
  if (!isCurrent(answer)) return;
  // A search that fails takes nothing from a count that is proved.
  const isProved = answer.error && isCurrent(state.answer) && state.answer.status;
  update({ answer: isProved ? { ...state.answer, failure: answer.error } : answer, settled: answer.revision });
}

on("task", () => {
  askQuickly();
  clearTimeout(timer);
  timer = setTimeout(askFully, PAUSE);
});

// A stuck request must not hold up the last change of a drag, which no other follows.
setInterval(() => quick && quick.revision !== state.revision && askQuickly(), PATIENCE / 3);
