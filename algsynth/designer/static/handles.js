// All that can be dragged. A handle is at a place on the ground, and its `move` edits the task.

import { state, update } from "./store.js";
import * as tasks from "./task.js";
import { into, outOf, view } from "./view.js";

export const ARM = 46;
export const REGIONS = { fixed_region: "fixed pivots", moving_region: "moving pivots" };
const GROUND = [0, 0, 0];

export const snap = (point) => point.map((value) => tasks.snapped(value, view.step()));

// What is given in the body's frame is drawn at the first pose.
export const frameOf = (task, name) => (name.startsWith("moving") ? tasks.placeOf(task, 0) : GROUND);

export function setRegion(task, key, one, other) {
  const [[x0, y0], [x1, y1]] = [one, other].map((point) => snap(into(frameOf(task, key), point)));
  task[key] = [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
}

export function stretchZone(task, index, [x, y]) {
  const at = tasks.placeOf(task, index);
  tasks.setZone(task, index, snap([Math.abs(x - at[0]), Math.abs(y - at[1])]));
}

// Whether most poses or points are too near the next, on the screen, to be numbered.
export function isCrowded(places) {
  const near = places.slice(1).filter(([x, y], index) => Math.hypot(x - places[index][0], y - places[index][1]) * view.scale < 20);
  return places.length > 40 || (places.length > 6 && 2 * near.length > places.length);
}

function* rowHandles(task, at, index, isSmall) {
  const name = `${tasks.nounOf(task)} ${index + 1}`;
  const isSelected = state.selected?.split(":")[0] === `row-${index}`;
  const turn = (edited, angle) => tasks.setAngle(edited, index, tasks.snapped(angle * tasks.perRadian(task), tasks.angleStep(task)));
  const zone = tasks.zoneOf(task, index);
  if (zone && isSelected) {
    yield {
      key: `row-${index}:zone`, shape: "corner", label: `Zone of ${name}`, at: [at[0] + zone[0], at[1] - zone[1]],
      move: (edited, to) => stretchZone(edited, index, to),
      remove: (edited) => delete (tasks.isPath(task) ? edited : edited.poses[index]).within,
    };
  }
  if (!tasks.isPath(task) && (!isSmall || isSelected)) {
    yield {
      key: `row-${index}:turn`, shape: "knob", at: outOf(at, [ARM / view.scale, 0]),
      move(edited, [x, y]) {
        const change = Math.atan2(y - at[1], x - at[0]) - at[2];
        turn(edited, at[2] + Math.atan2(Math.sin(change), Math.cos(change)));
      },
    };
  }
  yield {
    key: `row-${index}`, shape: isSmall && !isSelected ? "dot" : "row", label: name, text: index + 1, at: at.slice(0, 2),
    move: (edited, to, axes = [0, 1]) => axes.forEach((axis) => tasks.setPlace(edited, index, axis, snap(to)[axis])),
    turn: tasks.isPath(task) ? null : (edited, by) => turn(edited, at[2] + by),
    remove: (edited) => tasks.removeRow(edited, index),
  };
}

function* pivotHandles(task) {
  for (const [index, pivot] of (task.pivots ?? []).entries()) {
    yield {
      key: `pivot-${index}`, shape: "pin", label: `Ground pivot ${"AB"[index]}0`, text: `${"AB"[index]}0`, at: pivot.map(tasks.float),
      move: (edited, to) => (edited.pivots[index] = snap(to)),
      remove: (edited) => delete edited.pivots,
    };
  }
  for (const { constraint, side, index } of tasks.constraintsOf(task)) {
    if (!constraint.point) continue;
    const frame = frameOf(task, constraint.type);
    yield {
      key: `pin-${side}-${index}`, shape: constraint.type.startsWith("fixed") ? "pin" : "joint",
      label: constraint.type.replaceAll("_", " "), at: outOf(frame, constraint.point.map(tasks.float)),
      move: (edited, to) => (tasks.partOf(edited, side).constraints[index].point = snap(into(frame, to))),
      remove: (edited) => tasks.removeConstraint(edited, side, index),
    };
  }
}

export function cornersOf(task, key) {
  const [x0, y0, x1, y1] = task[key].map(tasks.float);
  return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]].map((corner) => outOf(frameOf(task, key), corner));
}

function* regionHandles(task) {
  for (const key of Object.keys(REGIONS).filter((each) => task[each])) {
    const corners = cornersOf(task, key);
    for (const index of [0, 2]) {
      yield {
        key: `${key}-${index}`, shape: "corner", label: `Corner of the region of ${REGIONS[key]}`, at: corners[index],
        move: (edited, to) => setRegion(edited, key, corners[2 - index], to),
        remove: (edited) => delete edited[key],
      };
    }
  }
}

// The picture is no part of the task, so these leave the task as it is.
function* pictureHandles({ x, y, width, ratio }) {
  const change = (part) => update({ picture: { ...state.picture, ...part } });
  yield { key: "picture", shape: "corner", label: "Corner of the picture", at: [x, y], move: (_, to) => change({ x: snap(to)[0], y: snap(to)[1] }) };
  yield {
    key: "picture-size", shape: "corner", label: "Size of the picture", at: [x + width, y + width * ratio],
    move: (_, to) => change({ width: Math.max(snap([to[0] - x])[0], 20 * view.step()) }),
  };
}

export function handles() {
  const { task, picture, tool } = state;
  const places = tasks.placesOf(task);
  const isSmall = isCrowded(places);
  const rows = places.flatMap((at, index) => [...rowHandles(task, at, index, isSmall)]);
  const own = picture && tool === "picture" ? pictureHandles(picture) : [];
  return [...regionHandles(task), ...pivotHandles(task), ...rows, ...own].filter(({ at }) => at.every(Number.isFinite));
}
