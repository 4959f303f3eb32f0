// Steps through the frames of the chosen four-bar, and charts its transmission angle.

import { chosenFourBar, drawMoving, fitView } from "./canvas.js";
import { byId } from "./dom.js";
import { viewChanged } from "./gestures.js";
import { add } from "./scene.js";
import { state, update } from "./store.js";
import { view } from "./view.js";

const FRAMES_A_SECOND = 50;
const [slider, chart] = [byId("frame"), byId("chart")];
let scene;
let isPlaying = false;
let isJustChosen = false;
let clock = 0;
let request;

export function choose(name) {
  const isAgain = state.chosen === name;
  update({ chosen: isAgain ? null : name });
  isJustChosen = !isAgain;
  play(!isAgain && !matchMedia("(prefers-reduced-motion: reduce)").matches);
}

function play(wanted) {
  isPlaying = wanted;
  byId("play").ariaLabel = wanted ? "Pause" : "Play";
  byId("player").classList.toggle("playing", wanted);
  cancelAnimationFrame(request);
  if (wanted) request = requestAnimationFrame((now) => tick(now, now));
}

// A motion that ends where it began goes round, and any other goes to and fro.
function tick(now, before) {
  if (!state.chosen) return play(false);
  if (scene) {
    const last = scene.poses.length - 1;
    const isLoop = Object.values(scene.points).every((path) => Math.hypot(...path[0].map((v, k) => v - path[last][k])) * view.scale < 1);
    clock = (clock + (Math.min(now - before, 100) * FRAMES_A_SECOND) / 1000) % ((isLoop ? 1 : 2) * last || 1);
    slider.value = Math.round(clock > last ? 2 * last - clock : clock);
    showFrame();
  }
  request = requestAnimationFrame((next) => tick(next, now));
}

function showFrame() {
  const frame = slider.valueAsNumber;
  drawMoving(frame);
  if (!scene) return;
  const [angle, isRadians] = [scene.transmission[frame], scene.straight < 4];
  byId("angle").textContent = isRadians ? `${angle.toFixed(2)} rad` : `${angle.toFixed(1)}°`;
  byId("angle").className = angle < scene.good[0] || angle > scene.good[1] ? "poor" : "";
  const x = (chart.clientWidth * frame) / (scene.poses.length - 1 || 1);
  chart.querySelector(".cursor").setAttribute("d", `M${x},0V${chart.clientHeight}`);
}

function drawChart() {
  const [width, height] = [chart.clientWidth, chart.clientHeight];
  const x = (frame) => (width * frame) / (scene.poses.length - 1 || 1);
  const y = (angle) => height * (1 - angle / scene.straight);
  chart.replaceChildren();
  add(chart, "rect", { class: "good", width, y: y(scene.good[1]), height: y(scene.good[0]) - y(scene.good[1]) });
  add(chart, "path", { class: "best", d: `M0,${height / 2}H${width}` });
  add(chart, "polyline", { points: scene.transmission.map((angle, frame) => [x(frame), y(angle)]) });
  const stops = Object.entries(scene.stops);
  for (const [frame, number] of stops.length <= 12 ? stops : []) {
    const [cx, cy] = [x(frame), y(scene.transmission[frame])];
    add(chart, "circle", { cx, cy, r: 2.5 });
    add(chart, "text", { x: cx, y: cy + (cy < height / 2 ? 14 : -7) }).textContent = number;
  }
  add(chart, "path", { class: "cursor" });
}

export function drawPlayer() {
  const wanted = chosenFourBar()?.scene;
  // The player keeps its place while a new answer is on its way, so that a drag is not disturbed.
  byId("player").hidden = !wanted && (!state.chosen || state.settled === state.revision);
  byId("player").classList.toggle("waiting", !wanted);
  if (wanted && wanted !== scene) {
    slider.max = wanted.poses.length - 1;
    slider.value = clock = Number(Object.keys(wanted.stops)[0] ?? 0);
  }
  scene = wanted;
  if (scene) drawChart();
  showFrame();
  if (scene && isJustChosen) {
    isJustChosen = false;
    const joints = [...scene.pivots, ...scene.joints].flatMap((name) => scene.points[name]).map(view.toScreen);
    view.height = byId("canvas").clientHeight;
    if (joints.some(([x, y]) => x < 0 || y < 0 || x > view.width || y > view.height)) fitView();
    viewChanged();
  }
}

byId("play").onclick = () => play(!isPlaying);
byId("close-player").onclick = () => update({ chosen: null });
slider.oninput = () => {
  play(false);
  clock = slider.valueAsNumber;
  showFrame();
};
