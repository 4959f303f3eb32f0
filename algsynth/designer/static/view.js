// The part of the ground that the canvas shows.

const FURTHEST = 1e6;

export const view = {
  x: 0,
  y: 0,
  scale: 40,
  width: 600,
  height: 600,

  // Very far points are brought nearer along their bearing, to where a renderer can cope.
  toScreen([x, y]) {
    const [dx, dy] = [(x - view.x) * view.scale, (view.y - y) * view.scale];
    const shrink = Math.max(1, Math.hypot(dx, dy) / FURTHEST);
    return [view.width / 2 + dx / shrink, view.height / 2 + dy / shrink];
  },

  toGround: ([x, y]) => [view.x + (x - view.width / 2) / view.scale, view.y - (y - view.height / 2) / view.scale],

  // Dragged lengths snap to this power of ten, which is from half a pixel to five.
  step: () => Number(`1e${Math.ceil(Math.log10(0.5 / view.scale))}`),

  square: () => [view.x, view.y, (0.6 * Math.max(view.width, view.height)) / view.scale],

  pan(dx, dy) {
    view.x -= dx / view.scale;
    view.y += dy / view.scale;
  },

  zoom(factor, about = [view.width / 2, view.height / 2]) {
    const before = view.toGround(about);
    const finest = 1e12 / Math.max(Math.abs(view.x), Math.abs(view.y), 1e-60);
    view.scale = Math.min(Math.max(view.scale * factor, 1e-60), finest);
    const after = view.toGround(about);
    view.x += before[0] - after[0];
    view.y += before[1] - after[1];
  },

  // All the `needed` points, and the `wanted` ones that are within `reach` times their span.
  fit(needed, wanted, reach) {
    const core = needed.filter((point) => point.every(Number.isFinite));
    if (!core.length) return;
    const bounds = (points) => [0, 1].map((axis) => [Math.min, Math.max].map((end) => end(...points.map((p) => p[axis]))));
    const span = Math.max(...bounds(core).map(([low, high]) => high - low)) || 2;
    const near = wanted.filter(([x, y]) => Math.hypot(x - core[0][0], y - core[0][1]) < reach * span);
    const [[left, right], [low, high]] = bounds([...core, ...near]);
    const room = (side) => Math.max(side - Math.min(0.3 * side, 190), 60);
    const least = near.length ? span / 2 : 1.8 * span;
    view.scale = Math.min(room(view.width) / Math.max(right - left, least), room(view.height) / Math.max(high - low, least));
    [view.x, view.y] = [(left + right) / 2, (low + high) / 2];
  },
};

// A point of a frame [x, y, angle] on the ground, and the other way.
export function outOf([x, y, angle], [u, v]) {
  return [x + u * Math.cos(angle) - v * Math.sin(angle), y + u * Math.sin(angle) + v * Math.cos(angle)];
}

export const into = ([x, y, angle], [u, v]) => outOf([0, 0, -angle], [u - x, v - y]);
