// The task, its history and what is known of it. Every change to the task is a new revision.

const MOST_UNDONE = 200;

export const state = {
  task: null, // The task's own document. Keys that the page has no control for pass through it.
  job: "solve",
  reading: [],
  revision: 0,
  answer: null, // The latest, which is current only if it has this revision.
  settled: 0, // The last revision whose searches have ended.
  curves: null,
  chosen: null, // The name of the four-bar on show.
  tool: "move",
  selected: null,
  picture: null,
};

const listeners = { task: [], draw: [] };
const past = [];
const future = [];
let lastGesture = null;
let isDue = false;

export const on = (topic, listener) => listeners[topic].push(listener);
export const isCurrent = (answer) => answer?.revision === state.revision;
export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;
export const snapshot = () => ({ task: state.task, job: state.job, reading: state.reading });

export function redraw() {
  if (isDue) return;
  isDue = true;
  requestAnimationFrame(() => {
    isDue = false;
    if (state.task) for (const listener of listeners.draw) listener();
  });
}

export function update(changes) {
  Object.assign(state, changes);
  redraw();
}

function enter(next) {
  update({ ...next, revision: state.revision + 1 });
  for (const listener of listeners.task) listener();
}

// Changes with one `gesture`, such as the steps of a drag, are undone together.
export function commit(next, gesture = null) {
  if (state.task && (gesture === null || gesture !== lastGesture)) past.push(snapshot());
  past.splice(0, past.length - MOST_UNDONE);
  future.length = 0;
  lastGesture = gesture;
  enter(next);
}

export function edit(change, gesture = null) {
  const task = structuredClone(state.task);
  change(task);
  if (JSON.stringify(task) !== JSON.stringify(state.task)) commit({ task }, gesture);
}

function travel(from, to) {
  if (!from.length) return;
  to.push(snapshot());
  lastGesture = null;
  enter(from.pop());
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);
