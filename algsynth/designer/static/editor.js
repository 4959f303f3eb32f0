// The task as a form. What is typed goes to the engine as text, so "1/3" and "sqrt(2)" are exact.

import { byId, element, press, table } from "./dom.js";
import { pin } from "./gestures.js";
import { REGIONS, setRegion, snap } from "./handles.js";
import { commit, edit, on, state, update } from "./store.js";
import * as tasks from "./task.js";
import { view } from "./view.js";

const TYPES = ["4R", "crank-rocker", "double-crank", "slider-crank", "inverted-slider-crank", "double-slider"];
const WITH_CONTROLS = new Set([
  "kind", "title", "source", "angle_unit", "length_unit", "poses", "points", "pivots", "closed", "constraints", "sides",
  "within", "max_link_ratio", "min_transmission_angle", "full_turn", "linkage_type", ...Object.keys(REGIONS),
]);
let layout;
let refreshers = [];

// `read` and `write` take the task. A field is refreshed whenever that changes.
function field(label, read, write, properties = {}, tag = "input") {
  const input = element(tag, { ariaLabel: label, autocomplete: "off", spellcheck: false, ...properties });
  const key = properties.type === "checkbox" ? "checked" : "value";
  let shown;
  input.onchange = () => edit((task) => write(task, key === "value" ? input.value.trim() : input.checked));
  refreshers.push(() => {
    const value = read(state.task) ?? "";
    if (value !== shown || input !== document.activeElement) input[key] = shown = value;
  });
  return input;
}

const entry = (label, list, index) => field(label, (task) => list(task)[index], (task, value) => (list(task)[index] = value));
const keyed = (label, key, ...more) => field(label, (task) => task[key], (task, value) => tasks.setKey(task, key, value), ...more);
const labelled = (words, ...controls) => element("label", { className: "setting" }, element("span", {}, words), controls);
const action = (words, onclick) => element("button", { className: "add", ariaLabel: words, onclick }, `+ ${words}`);
const remover = (what, onclick) => element("button", { className: "remove", ariaLabel: `Remove ${what}`, title: "Remove", onclick }, "×");
const section = (title, note, ...content) => element("section", {}, element("h2", {}, title, element("small", {}, note)), ...content);

function group(title, remove, inputs) {
  return element("div", { className: "group" }, element("p", {}, title), element("div", {}, inputs, remover(title, remove)));
}

function angleField(name, index) {
  const input = field(`${name} angle`, (task) => task.poses[index].angle, (task, value) => tasks.setAngle(task, index, value));
  refreshers.push(() => (input.placeholder = `≈ ${(tasks.placeOf(state.task, index)[2] * tasks.perRadian(state.task)).toFixed(2)}`));
  return input;
}

function rows(task) {
  const [noun, isPath] = [tasks.nounOf(task), tasks.isPath(task)];
  const third = isPath ? task.rotations && "crank" : "angle";
  const body = tasks.rowsOf(task).map((_, index) => {
    const name = `${noun} ${index + 1}`;
    const places = [0, 1].map((axis) =>
      field(`${name} ${"xy"[axis]}`, (t) => tasks.rowsOf(t)[index][isPath ? axis : "xy"[axis]], (t, value) => tasks.setPlace(t, index, axis, value)));
    const angle = !third ? [] : isPath ? entry(`${name} crank`, (t) => t.rotations, index) : angleField(name, index);
    return [index + 1, places, angle, remover(name, () => edit((t) => tasks.removeRow(t, index)))].flat();
  });
  const made = table([["", "x", "y", ...(third ? [third] : []), ""], ...body]);
  made.className = "rows";
  [...made.tBodies[0].rows].forEach((row, index) => {
    row.addEventListener("focusin", () => update({ selected: `row-${index}` }));
    refreshers.push(() => row.classList.toggle("selected", state.selected?.split(":")[0] === `row-${index}`));
  });
  const next = () => edit((t) => {
    const [x, y] = tasks.placesOf(t).at(-1);
    tasks.addRow(t, snap([(x || 0) + 60 / view.scale, (y || 0) + 30 / view.scale]));
  });
  const closed = isPath && labelled("Closed path", keyed("Closed path", "closed", { type: "checkbox" }));
  const units = [task.length_unit, third && task.angle_unit].filter(Boolean).join(", ");
  return section(isPath ? "Points" : "Poses", units, element("div", { className: "long" }, made), action(`Add ${noun}`, next), closed);
}

function pivots(task) {
  const given = task.pivots && group("Ground pivots A0 and B0: x, y, x, y", () => edit((t) => delete t.pivots),
    [0, 1].flatMap((n) => [0, 1].map((axis) => entry(`${"AB"[n]}0 ${"xy"[axis]}`, (t) => t.pivots[n], axis))));
  const constraints = tasks.constraintsOf(task).map(({ constraint, side, index }) => {
    const key = Object.keys(constraint).find((each) => each !== "type");
    const own = (t) => tasks.partOf(t, side).constraints[index];
    const name = `${side < 0 ? "Every dyad" : `Side ${side + 1}`}: ${constraint.type.replaceAll("_", " ")}${key === "line" ? " ax + by + c = 0" : ""}`;
    const inputs = key === "length" ? entry(name, own, key) : constraint[key].map((_, n) => entry(`${name} ${n + 1}`, (t) => own(t)[key], n));
    return group(name, () => edit((t) => tasks.removeConstraint(t, side, index)), inputs);
  });
  const regions = Object.entries(REGIONS).filter(([key]) => task[key]).map(([key, name]) =>
    group(`Region of ${name}: x, y to x, y`, () => edit((t) => delete t[key]),
      ["least x", "least y", "greatest x", "greatest y"].map((bound, n) => entry(`${name} ${bound}`, (t) => t[key], n))));
  const corner = (share) => view.toGround([view.width * share, view.height * share]);
  const more = Object.keys(REGIONS).filter((key) => !task[key]).map((key) =>
    action(key === "fixed_region" ? "Fixed region" : "Moving region", () => edit((t) => setRegion(t, key, corner(0.2), corner(0.8)))));
  return section("Pivots", "", given, constraints, regions, !given && action("Pin", () => pin([view.x, view.y])), more);
}

function zones(task) {
  const size = tasks.isPath(task) ? 1 : 2;
  const common = (label, index) => field(label, (t) => [t.within].flat()[index], (t, value) => {
    const zone = Array.from({ length: size }, (_, n) => (n === index ? value || 0 : ([t.within].flat()[n] ?? 0)));
    tasks.setKey(t, "within", zone.some((each) => tasks.float(each) !== 0) && zone);
  }, { placeholder: "0" });
  const own = (task.poses ?? []).map((pose, index) => pose.within && group(`Pose ${index + 1}: ± x, y, angle`,
    () => edit((t) => delete t.poses[index].within),
    ["x", "y", "angle"].map((name, n) => entry(`zone of pose ${index + 1} ${name}`, (t) => t.poses[index].within, n))));
  const noun = tasks.nounOf(task);
  return section("Zones", "", labelled(`Each ${noun} may move ±`, common(`Each ${noun} may move`, 0)),
    size > 1 && labelled("and turn ±", common("Each pose may turn", 1)), own);
}

function limits() {
  const type = keyed("Type", "linkage_type", {}, "select");
  type.append(element("option", { value: "" }, "any"), ...TYPES.map((name) => element("option", {}, name)));
  const number = (words, key) => labelled(words, keyed(words, key, { placeholder: "any" }));
  return section("Limits", "", number("Least transmission angle", "min_transmission_angle"), number("Greatest link ratio", "max_link_ratio"),
    labelled("Type", type), labelled("The driver turns fully", keyed("The driver turns fully", "full_turn", { type: "checkbox" })));
}

function picture() {
  if (!state.picture) return null;
  const setting = (words, key, properties) => {
    const input = element("input", { type: "number", step: "any", ...properties });
    input.oninput = () => input.value && input.validity.valid && update({ picture: { ...state.picture, [key]: Number(input.value) } });
    refreshers.push(() => input === document.activeElement || (input.value = state.picture[key]));
    return labelled(words, input);
  };
  return section("Picture", "stays in this browser", setting("Left edge", "x"), setting("Bottom edge", "y"), setting("Width", "width", { min: 0 }),
    setting("Opacity", "opacity", { type: "range", min: 0, max: 1 }),
    element("button", { className: "add", onclick: () => update({ picture: null, tool: "move" }) }, "Remove the picture"));
}

// The parts of a task that this page has no control for. They are solved, saved and never changed.
function kept(task) {
  const others = (part, where, has) => Object.keys(part).filter((key) => !has(key)).map((key) => `${where}${key} = ${JSON.stringify(part[key])}`);
  return [
    ...others(task, "", (key) => WITH_CONTROLS.has(key) || (key === "rotations" && tasks.isPath(task))),
    ...(task.sides ?? []).flatMap((side, n) => others(side, `side ${n + 1}: `, (key) => key === "constraints")),
    ...(task.poses ?? []).flatMap((pose, n) => others(pose, `pose ${n + 1}: `, (key) => !["velocity", "acceleration"].includes(key))),
  ];
}

function build(task) {
  const focused = byId("editor").contains(document.activeElement) && document.activeElement.ariaLabel;
  const others = kept(task).map((text) => element("li", {}, text));
  refreshers = [];
  byId("editor").replaceChildren(element("div", {}, rows(task),
    others.length > 0 && section("Also in this task", "kept as it is", element("ul", { className: "kept long" }, others)),
    pivots(task), zones(task), limits(), picture(), task.source && element("p", { className: "quiet" }, `Source: ${task.source}`)));
  const controls = [...byId("editor").querySelectorAll("input, select, button")];
  if (focused) (controls.find((each) => each.ariaLabel === focused) ?? controls.find((each) => each.className === "add")).focus();
}

const jobs = [...byId("job").children];
for (const button of jobs) button.onclick = () => button.dataset.job === state.job || commit({ job: button.dataset.job });
byId("title").onchange = ({ target }) => edit((task) => tasks.setKey(task, "title", target.value.trim()));

on("draw", () => {
  const { task, reading } = state;
  // The form is built again only when it gains or loses a field, so that typing is not disturbed.
  const parts = [task.kind, task.angle_unit, task.length_unit, task.source, kept(task), !state.picture, tasks.rowsOf(task).map((row) => !row.within)];
  const has = ["pivots", "rotations", ...Object.keys(REGIONS)].map((key) => !task[key]);
  const wanted = JSON.stringify([parts, has, reading, tasks.constraintsOf(task).map(({ constraint, side }) => [constraint.type, side])]);
  if (wanted !== layout) {
    layout = wanted;
    build(task);
    byId("reading").hidden = !reading.length;
    byId("reading").replaceChildren(element("strong", {}, "How the file was read"), ...reading.map((text) => element("p", {}, text)));
  }
  for (const refresh of refreshers) refresh();
  press(jobs, (button) => button.dataset.job === state.job);
  if (document.activeElement !== byId("title")) byId("title").value = task.title ?? "";
  document.title = `${task.title ?? "Untitled task"} · algsynth`;
});
