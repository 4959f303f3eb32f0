// Draws a scene, as `scene_data` gives it, in SVG. Reports and the designer both use it.
"use strict";

function add(parent, tag, attributes) {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return parent.appendChild(element);
}

function inTurn(corners) {
  const mean = (axis) => corners.reduce((sum, p) => sum + p[axis], 0) / corners.length;
  const bearing = ([x, y]) => Math.atan2(y - mean(1), x - mean(0));
  return [...corners].sort((p, q) => bearing(p) - bearing(q));
}

function drawBackdrop(layer, scene) {
  for (const name of scene.traced) add(layer, "polyline", { class: "trace", points: scene.points[name] });
  scene.targets.forEach((frame, index) => {
    add(layer, "polyline", { class: "target", points: frame });
    const [[tipX, tipY], [x, y]] = frame;
    const label = { x: x - 0.4 * (tipX - x), y: y - 0.4 * (tipY - y) };
    if (scene.numbered) add(layer, "text", label).textContent = index + 1;
  });
  scene.marks.forEach(([cx, cy], index) => {
    add(layer, "circle", { cx, cy, r: 2.5 });
    if (scene.numbered) add(layer, "text", { x: cx - 6, y: cy - 10 }).textContent = index + 1;
  });
}

function drawMechanism(layer, scene, frame) {
  const at = (name) => scene.points[name][frame];
  layer.replaceChildren();
  scene.links.forEach((link, index) => {
    const colour = scene.colours[index % scene.colours.length];
    add(layer, "polygon", { class: "link", points: inTurn(link.map(at)), stroke: colour, fill: colour });
  });
  for (const [block, start, end] of scene.slides) {
    const degrees = (Math.atan2(at(end)[1] - at(start)[1], at(end)[0] - at(start)[0]) * 180) / Math.PI;
    const transform = `translate(${at(block)}) rotate(${degrees})`;
    add(layer, "polyline", { class: "rail", points: [at(start), at(end)] });
    add(layer, "rect", { class: "joint", x: -14, y: -8, width: 28, height: 16, transform });
  }
  for (const name of scene.pivots) add(layer, "path", { class: "ground", d: `M${at(name)} l8,14 h-16 z` });
  for (const [cx, cy] of [...scene.pivots, ...scene.joints].map(at)) {
    add(layer, "circle", { class: "joint", cx, cy, r: 4 });
  }
  if (scene.body.length) add(layer, "polyline", { class: "body", points: scene.body[frame] });
}
