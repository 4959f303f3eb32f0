// Reads and edits a task's document. Its numbers are floats or text, and the engine reads the text.

const values = new Map();
const headings = new Map();
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export const isPath = (task) => task.kind === "path";
export const rowsOf = (task) => (isPath(task) ? task.points : task.poses);
export const nounOf = (task) => (isPath(task) ? "point" : "pose");
export const perRadian = (task) => (task.angle_unit === "rad" ? 1 : 180 / Math.PI);
export const angleStep = (task) => (task.angle_unit === "rad" ? 0.01 : 0.5);
export const orientation = (pose) => [pose.tan_half, pose.cos, pose.sin].join("|");

// Keeps the engine's floats for this task's formulas, and for poses that are not given by an angle.
export function learn(task, answer) {
  for (const [text, value] of Object.entries(answer.values ?? {})) values.set(text, value);
  answer.headings?.forEach((angle, i) => angle === null || headings.set(orientation(task.poses[i]), angle));
}

export function float(value) {
  if (typeof value === "number") return value;
  return DECIMAL.test(value) ? Number(value) : (values.get(value) ?? NaN);
}

// The nearest multiple of `step`, as the float whose shortest spelling is that decimal.
export function snapped(value, step) {
  const places = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  return Number((Math.round(value / step) * step).toFixed(Math.min(places, 100))) + 0;
}

// [x, y, angle in radians], with NaN for a number that the engine has not read yet.
export function placeOf(task, index) {
  const row = rowsOf(task)[index];
  if (isPath(task)) return [float(row[0]), float(row[1]), 0];
  const angle = "angle" in row ? float(row.angle) / perRadian(task) : headings.get(orientation(row));
  return [float(row.x), float(row.y), angle ?? NaN];
}

export const placesOf = (task) => rowsOf(task).map((_, index) => placeOf(task, index));

export function setPlace(task, index, axis, value) {
  rowsOf(task)[index][isPath(task) ? axis : "xy"[axis]] = value;
}

export function setAngle(task, index, angle) {
  const pose = task.poses[index];
  for (const key of ["tan_half", "cos", "sin"]) delete pose[key];
  pose.angle = angle;
}

const timings = (task) => [task, ...(task.sides ?? [])].filter((part) => Array.isArray(part.rotations));

export function addRow(task, [x, y]) {
  const last = placesOf(task).at(-1);
  const angle = snapped(((last[2] || 0) + Math.PI / 12) * perRadian(task), angleStep(task));
  rowsOf(task).push(isPath(task) ? [x, y] : { x, y, angle });
  // A timed path has no free rotations, so the engine will ask for this one.
  for (const part of timings(task)) part.rotations.push(isPath(task) ? "" : "free");
}

export function removeRow(task, index) {
  if (rowsOf(task).length <= (isPath(task) ? 2 : 1)) return;
  rowsOf(task).splice(index, 1);
  for (const part of timings(task)) part.rotations.splice(index, 1);
}

// How far a pose or point may move in x and in y, if it may.
export function zoneOf(task, index) {
  const own = isPath(task) ? null : task.poses[index].within;
  const common = [task.within].flat()[0];
  return own ? own.slice(0, 2).map(float) : common === undefined ? null : [float(common), float(common)];
}

export function setZone(task, index, [dx, dy]) {
  if (isPath(task)) task.within = [Math.max(dx, dy)];
  else task.poses[index].within = [dx, dy, task.poses[index].within?.[2] ?? task.within?.[1] ?? 0];
}

// Each constraint with its place. The side -1 is the task's own list, which holds for every dyad.
export function constraintsOf(task) {
  const parts = [task, ...(task.sides ?? [])];
  return parts.flatMap((part, n) => (part.constraints ?? []).map((constraint, index) => ({ constraint, side: n - 1, index })));
}

export const partOf = (task, side) => (side < 0 ? task : task.sides[side]);

export function removeConstraint(task, side, index) {
  const part = partOf(task, side);
  part.constraints.splice(index, 1);
  if (!part.constraints.length) delete part.constraints;
  if (task.sides?.every((each) => !Object.keys(each).length)) delete task.sides;
}

// Gives a side that has no constraint this one. False if both have theirs.
export function constrain(task, constraint) {
  // A task with these keys cannot have sides.
  const parts = task.rotations || task.dyad_type ? [task] : (task.sides ??= [{}, {}]);
  const free = parts.find((part) => !part.constraints?.length);
  if (free) free.constraints = [constraint];
  return Boolean(free);
}

export function setKey(task, key, value) {
  if (value === "" || value === false || value === null) delete task[key];
  else task[key] = value;
}
