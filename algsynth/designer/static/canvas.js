// Draws the task, and over it what the engine has sent.

import { byId } from "./dom.js";
import { ARM, REGIONS, cornersOf, frameOf, handles, isCrowded } from "./handles.js";
import { add, drawMechanism } from "./scene.js";
import { isCurrent, state } from "./store.js";
import * as tasks from "./task.js";
import { outOf, view } from "./view.js";

const canvas = byId("canvas");
const NAMES = ["picture", "grid", "limits", "curves", "dyads", "traces", "moving", "frames", "handles"];
const layers = Object.fromEntries(NAMES.map((name) => [name, add(canvas, "g", { class: name })]));
const image = add(layers.picture, "image", { preserveAspectRatio: "none" });
const crosshair = add(canvas, "path", { class: "crosshair" });
const drawnHandles = new Map();

const onScreen = (points) => points.map(view.toScreen);
const isKnown = (points) => points.flat().every(Number.isFinite);

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

function line(layer, kind, points, tag = "polyline") {
  return isKnown(points) && add(layer, tag, { class: kind, points: onScreen(points) });
}

function text(layer, [x, y], words, attributes = {}) {
  add(layer, "text", { x, y, ...attributes }).textContent = words;
}

export const chosenFourBar = () => state.answer?.fourbars?.find((each) => each.name === state.chosen && each.scene);

function drawGrid(layer) {
  const power = 10 ** Math.floor(Math.log10(70 / view.scale));
  const step = power * [1, 2, 5, 10].find((times) => times * power * view.scale >= 56);
  const [low, high] = [view.toGround([0, view.height]), view.toGround([view.width, 0])];
  for (const axis of [0, 1]) {
    for (let count = 0, n = Math.ceil(low[axis] / step); n * step < high[axis] && count < 200; n++, count++) {
      const at = Math.round(view.toScreen([n * step, n * step].map((v, k) => (k === axis ? v : [view.x, view.y][k])))[axis]) + 0.5;
      add(layer, "path", { class: n ? "" : "axis", d: axis ? `M0,${at}H${view.width}` : `M${at},0V${view.height}` });
      if (axis ? at < view.height - 20 : at > 24) text(layer, axis ? [5, at - 4] : [at + 4, view.height - 6], Number((n * step).toPrecision(13)));
    }
  }
}

function drawPicture({ picture }) {
  layers.picture.classList.toggle("absent", !picture);
  if (!picture) return;
  const [x, y] = view.toScreen([picture.x, picture.y + picture.width * picture.ratio]);
  const width = picture.width * view.scale;
  set(image, { x, y, width, height: width * picture.ratio, opacity: picture.opacity });
  if (image.getAttribute("href") !== picture.url) image.setAttribute("href", picture.url);
}

function drawLimits(layer, task) {
  for (const key of Object.keys(REGIONS).filter((each) => task[each])) {
    const corners = cornersOf(task, key);
    const [x, y] = view.toScreen(corners[3]);
    if (line(layer, key, corners, "polygon")) text(layer, [x + 2, y - 6], REGIONS[key]);
  }
  tasks.placesOf(task).forEach(([x, y], index) => {
    const [dx, dy] = tasks.zoneOf(task, index) ?? [];
    if (dx || dy) line(layer, "zone", [[x - dx, y - dy], [x + dx, y - dy], [x + dx, y + dy], [x - dx, y + dy]], "polygon");
  });
  for (const { constraint } of tasks.constraintsOf(task).filter((each) => each.constraint.line)) {
    const [a, b, c] = constraint.line.map(tasks.float);
    const [size, frame] = [Math.hypot(a, b), frameOf(task, constraint.type)];
    const reach = Math.hypot(view.x - frame[0], view.y - frame[1]) + 3 * view.square()[2];
    const ends = [-reach, reach].map((t) => [((-c / size) * a + t * b) / size, ((-c / size) * b - t * a) / size]);
    line(layer, "guide", ends.map((end) => outOf(frame, end)));
  }
}

function atFrame(scene, frame) {
  const points = Object.entries(scene.points).map(([name, path]) => [name, [view.toScreen(path[frame])]]);
  // A plate goes under the bars, which it would hide.
  const order = [...scene.links.keys()].sort((i, j) => scene.links[j].length - scene.links[i].length);
  const [links, colours] = [scene.links, scene.colours].map((list) => order.map((index) => list[index]));
  return { ...scene, links, colours, points: Object.fromEntries(points) };
}

function drawDyad(layer, dyad, index) {
  const [colour] = dyad.colours;
  const { fixed, moving } = dyad.points;
  if (dyad.type === "RR") {
    const [[cx, cy], [x, y]] = onScreen([fixed[0], moving[0]]);
    const r = Math.hypot(x - cx, y - cy);
    if (r < 3e4) add(layer, "circle", { class: "orbit", cx, cy, r, stroke: colour });
  }
  for (const [cx, cy] of onScreen(moving ?? [])) add(layer, "circle", { cx, cy, r: 2.5, fill: colour });
  drawMechanism(add(layer, "g", {}), atFrame(dyad, 0), 0);
  const [x, y] = view.toScreen((fixed ?? moving)[0]);
  text(layer, [x + 12, y + 13], index + 1, { fill: colour });
}

function drawFrame(layer, place, kind) {
  const arm = ARM / view.scale;
  line(layer, kind, [[arm, 0], [0, 0], [0, arm / 2]].map((point) => outOf(place, point)));
}

function makeHandle({ key, shape, label, text: words }) {
  const group = add(layers.handles, "g", { class: `handle ${shape}`, "data-key": key });
  if (label) set(group, { tabindex: 0, role: "button", "aria-label": label, "aria-describedby": "hint" });
  add(group, "circle", { class: "reach", r: shape === "dot" ? 8 : 17 });
  if (shape === "pin") add(group, "path", { d: "M0,0l10,17h-20z" });
  if (shape === "corner") add(group, "rect", { class: "mark", x: -4.5, y: -4.5, width: 9, height: 9, rx: 1.5 });
  else if (shape === "knob") add(group, "path", { class: "mark", d: "M0,-5l5,5l-5,5l-5,-5z" });
  else add(group, "circle", { class: "mark", r: { row: 10, pin: 5.5, joint: 5.5, dot: 2 }[shape] });
  if (words && shape !== "dot") text(group, shape === "pin" ? [0, 28] : [0, 0], words);
  return group;
}

// Handles keep their elements, so that the keyboard's focus stays on them.
function drawHandles() {
  const wanted = new Map(handles().map((handle) => [`${handle.key} ${handle.label} ${handle.shape === "dot"}`, handle]));
  const focused = document.activeElement?.dataset?.key;
  for (const [name, group] of drawnHandles) {
    if (!wanted.has(name) && drawnHandles.delete(name)) group.remove();
  }
  for (const [name, handle] of wanted) {
    if (!drawnHandles.has(name)) drawnHandles.set(name, makeHandle(handle));
    const group = drawnHandles.get(name);
    group.setAttribute("transform", `translate(${view.toScreen(handle.at)})`);
    group.classList.toggle("selected", handle.key === state.selected);
    if (handle.key === focused && group !== document.activeElement) group.focus({ preventScroll: true });
  }
  if (focused && document.activeElement === document.body) canvas.focus({ preventScroll: true });
}

export function drawMoving(frame) {
  const scene = chosenFourBar()?.scene;
  if (!scene) return layers.moving.replaceChildren();
  const placed = atFrame(scene, frame);
  drawMechanism(layers.moving, placed, 0);
  if (!tasks.isPath(state.task)) drawFrame(layers.moving, scene.poses[frame], "body");
  for (const [[cx, cy]] of scene.traced.map((name) => placed.points[name])) add(layers.moving, "circle", { class: "tracer", cx, cy, r: 4.5 });
}

export function draw() {
  const { task, answer, curves } = state;
  const scene = chosenFourBar()?.scene;
  for (const name of ["grid", "limits", "curves", "dyads", "traces", "frames"]) layers[name].replaceChildren();
  drawPicture(state);
  drawGrid(layers.grid);
  drawLimits(layers.limits, task);
  for (const [pivot, lines] of Object.entries(curves?.lines ?? {})) for (const each of lines) line(layers.curves, pivot, each);
  layers.curves.classList.toggle("stale", !isCurrent(curves));
  layers.curves.classList.toggle("behind", Boolean(scene));
  byId("legend").hidden = !curves;
  if (scene) {
    for (const curve of scene.curves) line(layers.traces, "whole", curve);
    for (const name of scene.traced) line(layers.traces, "trace", scene.points[name]);
  } else {
    answer?.dyads?.forEach((dyad, index) => drawDyad(layers.dyads, dyad, index));
  }
  const places = tasks.placesOf(task);
  const kind = isCrowded(places) ? "target thin" : "target";
  if (tasks.isPath(task)) line(layers.frames, "route", places.map((p) => p.slice(0, 2)), task.closed ? "polygon" : "polyline");
  else for (const place of places) drawFrame(layers.frames, place, kind);
  drawHandles();
  crosshair.setAttribute("d", `M${view.width / 2 - 9},${view.height / 2}h18m-9,-9v18`);
}

export function fitView() {
  const scene = chosenFourBar()?.scene;
  const drawn = scene ? [scene] : isCurrent(state.answer) ? (state.answer.dyads ?? []) : [];
  const places = tasks.placesOf(state.task).map((place) => place.slice(0, 2));
  const paths = drawn.flatMap((each) => [...each.pivots, ...each.joints].flatMap((name) => each.points[name]));
  const own = handles().filter(({ key }) => !key.startsWith("row")).map(({ at }) => at);
  view.fit(places, [...paths, ...own], scene ? 15 : 5);
}
