// The mouse, touch and keys on the canvas.

import { chosenFourBar, fitView } from "./canvas.js";
import { byId, isTyping, press, say } from "./dom.js";
import { ask, askQuickly, question } from "./engine.js";
import { REGIONS, handles, setRegion, snap, stretchZone } from "./handles.js";
import { edit, isCurrent, on, redo, redraw, state, undo, update } from "./store.js";
import * as tasks from "./task.js";
import { view } from "./view.js";

const canvas = byId("canvas");
const tools = [...byId("tools").children];
const pointers = new Map();
const TOOL_KEYS = { v: "move", a: "add", p: "pin", z: "zone", f: "fixed_region", m: "moving_region", i: "picture" };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const SLACK = 3;
let drag = null;
let resting;

// Whether the user has left the view alone since a task was opened, so that it may follow the answer.
export const camera = { isFree: true };

const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);

function position(event) {
  const box = canvas.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

export function viewChanged() {
  redraw();
  clearTimeout(resting);
  if (state.curves) resting = setTimeout(askQuickly, 80);
}

function steer(change) {
  camera.isFree = false;
  change();
  viewChanged();
}

export function useTool(tool) {
  if (tool === "picture" && !state.picture) byId("picture-file").click();
  else update({ tool });
}

export function pin(at) {
  edit((task) => {
    if (!tasks.isPath(task)) {
      if (!tasks.constrain(task, { type: "fixed_pivot_at", point: snap(at) })) say("Both sides have a constraint. Remove one first.");
    } else if (task.pivots) {
      const [first, second] = task.pivots.map((pivot) => distance(pivot.map(tasks.float), at));
      task.pivots[Number(second < first)] = snap(at);
    } else {
      task.pivots = [snap(at), snap([at[0] + 120 / view.scale, at[1]])];
    }
  });
}

function nearestOnCurves(point) {
  let best = { gap: Infinity };
  for (const [pivot, lines] of Object.entries(isCurrent(state.curves) ? state.curves.lines : {})) {
    for (const line of lines.map((each) => each.map(view.toScreen))) {
      for (let i = 1; i < line.length; i++) {
        const [[x, y], [dx, dy]] = [line[i - 1], line[i].map((value, axis) => value - line[i - 1][axis])];
        const share = Math.min(1, Math.max(0, ((point[0] - x) * dx + (point[1] - y) * dy) / (dx * dx + dy * dy || 1)));
        const foot = [x + share * dx, y + share * dy];
        if (distance(foot, point) < best.gap) best = { gap: distance(foot, point), pivot, foot };
      }
    }
  }
  return best;
}

let nextReplaced = 0;

async function pickDyad(point, reach) {
  const { gap, pivot, foot } = nearestOnCurves(point);
  if (gap > reach) return update({ selected: null });
  const answer = await ask("pick", { ...question(), pivot, at: [...view.toGround(foot), view.step()] });
  if (!isCurrent(answer)) return;
  if (answer.error) return say(answer.error);
  update({ chosen: null });
  edit((task) => {
    if (tasks.constrain(task, answer.constraint)) return;
    // With two picked, a further click takes the place of the older.
    const side = task.sides?.[nextReplaced];
    if (side?.constraints.length === 1 && side.constraints[0].line) side.constraints = [answer.constraint];
    else say("Both sides have a constraint. Remove one first.");
    nextReplaced = 1 - nextReplaced;
  });
}

function nearestRow(at) {
  const gaps = tasks.placesOf(state.task).map((place) => distance(place, at) || 0);
  return gaps.indexOf(Math.min(...gaps));
}

function click(point, reach) {
  const at = view.toGround(point);
  if (state.tool === "move") pickDyad(point, reach);
  if (state.tool === "add") edit((task) => tasks.addRow(task, snap(at)));
  if (state.tool === "pin") pin(at);
  if (state.tool === "zone") edit((task) => stretchZone(task, nearestRow(at), at));
  if (state.tool in REGIONS) {
    const corner = (way) => at.map((value) => value + (way * 90) / view.scale);
    edit((task) => setRegion(task, state.tool, corner(-1), corner(1)));
  }
  if (!["add", "picture"].includes(state.tool)) update({ tool: "move" });
}

// What a drag that starts here does with each place of the pointer.
function dragging(point, handle) {
  const [start, gesture, { tool, picture }] = [view.toGround(point), {}, state];
  const shifted = (from, to) => from.map((value, axis) => value + view.toGround(to)[axis] - start[axis]);
  if (handle) return (to) => edit((task) => handle.move(task, shifted(handle.at, to)), gesture);
  if (tool in REGIONS) return (to) => edit((task) => setRegion(task, tool, start, view.toGround(to)), gesture);
  if (tool === "zone") {
    const index = nearestRow(start);
    update({ selected: `row-${index}` });
    return (to) => edit((task) => stretchZone(task, index, view.toGround(to)), gesture);
  }
  if (tool === "picture" && picture) {
    return (to) => {
      const [x, y] = snap(shifted([picture.x, picture.y], to));
      update({ picture: { ...state.picture, x, y } });
    };
  }
  return (to, from) => steer(() => view.pan(to[0] - from[0], to[1] - from[1]));
}

// The nearest, since the reaches of two handles may overlap.
function handleAt(point, reach) {
  const gap = (handle) => distance(view.toScreen(handle.at), point);
  const isFree = state.tool !== "zone" && !(state.tool in REGIONS);
  return isFree ? handles().reverse().filter((handle) => gap(handle) <= reach).sort((a, b) => gap(a) - gap(b))[0] : undefined;
}

canvas.addEventListener("pointerdown", (event) => {
  if (event.button > 1 || !state.task) return;
  // A typed value is taken when its field is left, which must come before the drag's first step.
  if (isTyping(document.activeElement)) document.activeElement.blur();
  const [point, reach] = [position(event), event.pointerType === "touch" ? 24 : 15];
  canvas.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, point);
  camera.isFree = false;
  if (pointers.size > 1) return void (drag = null);
  const handle = handleAt(point, reach);
  if (handle) update({ selected: handle.key });
  drag = { start: point, handle, reach, follow: dragging(point, handle), hasMoved: false };
});

canvas.addEventListener("pointermove", (event) => {
  const [point, last] = [position(event), pointers.get(event.pointerId)];
  if (!last) return void canvas.classList.toggle("picking", state.tool === "move" && nearestOnCurves(point).gap <= 15);
  pointers.set(event.pointerId, point);
  if (pointers.size === 2) {
    const other = [...pointers].find(([id]) => id !== event.pointerId)[1];
    steer(() => {
      view.pan((point[0] - last[0]) / 2, (point[1] - last[1]) / 2);
      view.zoom(distance(point, other) / distance(last, other) || 1, [(point[0] + other[0]) / 2, (point[1] + other[1]) / 2]);
    });
  } else if (drag && (drag.hasMoved ||= distance(point, drag.start) > SLACK)) {
    drag.follow(point, last);
  }
});

for (const type of ["pointerup", "pointercancel"]) {
  canvas.addEventListener(type, (event) => {
    pointers.delete(event.pointerId);
    if (type === "pointerup" && drag && !drag.handle) {
      if (!drag.hasMoved) click(drag.start, drag.reach);
      else if (state.tool in REGIONS) update({ tool: "move" });
    }
    drag = null;
  });
}

canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  steer(() => view.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.0015)), position(event)));
}, { passive: false });

canvas.addEventListener("focusin", ({ target }) => target.dataset.key && !drag && update({ selected: target.dataset.key }));

function keyOnHandle(handle, event) {
  const [arrow, times] = [ARROWS[event.key], event.shiftKey ? 10 : 1];
  const turn = { "[": 1, "{": 1, "]": -1, "}": -1, l: 1, r: -1 }[event.key.toLowerCase()];
  if (arrow) {
    const to = handle.at.map((value, axis) => value + arrow[axis] * times * view.step());
    edit((task) => handle.move(task, to, [arrow[0] ? 0 : 1]), `keys ${handle.key}`);
  } else if (turn && handle.turn) {
    const step = (2 * tasks.angleStep(state.task)) / tasks.perRadian(state.task);
    edit((task) => handle.turn(task, turn * times * step), `keys ${handle.key}`);
  } else if (["Delete", "Backspace"].includes(event.key) && handle.remove) {
    edit(handle.remove);
    update({ selected: null });
  } else {
    return false;
  }
  return true;
}

canvas.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  camera.isFree = false;
  const handle = handles().find(({ key }) => key === state.selected);
  const arrow = ARROWS[event.key];
  if (handle && keyOnHandle(handle, event)) event.preventDefault();
  else if (event.key === "Enter") click([view.width / 2, view.height / 2], Infinity);
  else if (arrow) {
    event.preventDefault();
    steer(() => view.pan(-arrow[0] * (event.shiftKey ? 100 : 20), arrow[1] * (event.shiftKey ? 100 : 20)));
  }
});

canvas.addEventListener("keyup", ({ key, target }) => key === "Tab" && target === canvas && update({ selected: null }));

const zooms = { "zoom-in": () => view.zoom(1.3), "zoom-out": () => view.zoom(1 / 1.3), "zoom-fit": fitView };
for (const [id, change] of Object.entries(zooms)) byId(id).onclick = () => steer(change);
for (const button of tools) button.onclick = () => useTool(button.dataset.tool);

document.addEventListener("keydown", (event) => {
  if (isTyping(event.target) || byId("opener").open || event.altKey) return;
  const key = event.key.toLowerCase();
  const zoom = { "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "zoom-fit" }[key];
  if (event.ctrlKey || event.metaKey) {
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)();
  } else if (key === "escape") {
    update(state.tool !== "move" ? { tool: "move" } : { selected: null, chosen: null });
  } else if (zoom) {
    steer(zooms[zoom]);
  } else if (Object.hasOwn(TOOL_KEYS, key)) {
    useTool(TOOL_KEYS[key]);
  }
});

function hint() {
  const { task, tool, curves, selected } = state;
  const [noun, isPath] = [tasks.nounOf(task), tasks.isPath(task)];
  const hints = {
    add: `Click to add a ${noun} after the last.`,
    pin: isPath ? "Click to place the ground pivots." : "Click to pin a ground pivot. It counts as two poses, so it suits a task of three.",
    zone: `Drag outwards from a ${noun} to say how far it may move.`,
    fixed_region: "Drag a box that must hold the fixed pivots.",
    moving_region: `Drag a box that must hold the moving pivots at the first ${noun}.`,
    picture: "Drag the picture, or its top corner to scale it.",
  };
  if (hints[tool]) return hints[tool];
  if (selected && matchMedia("(hover: hover)").matches) {
    return `Arrows move it${selected.startsWith("row") && !isPath ? ", L and R turn it" : ""}, and Delete removes it. Shift takes bigger steps.`;
  }
  if (curves && !chosenFourBar()) return "Click a curve to pick the dyad whose pivot is there.";
  return isPath ? "Drag a point or a pivot." : "Drag a pose to move it, or its diamond to turn it.";
}

on("draw", () => {
  press(tools, (button) => button.dataset.tool === state.tool);
  canvas.dataset.tool = state.tool;
  byId("hint").textContent = hint();
});
