// Opening, pasting and downloading. A file is read by the engine, as the command line reads it.

import { chosenFourBar } from "./canvas.js";
import { byId, element, isTyping, say, table } from "./dom.js";
import { ask, question } from "./engine.js";
import { camera } from "./gestures.js";
import { snap } from "./handles.js";
import { commit, isCurrent, state, update } from "./store.js";
import { isPath, learn, nounOf, orientation, rowsOf } from "./task.js";
import { view } from "./view.js";

const MOST_BYTES = 2.9e6;
const PREVIEWED = 6;
const dialog = byId("opener");
let file = null;
let found = null;
let attempt = 0;
let timer;

export function begin({ task, job = "solve", reading = [], ...estimates }) {
  learn(task, estimates);
  update({ answer: null, curves: null, chosen: null, selected: null, tool: "move" });
  commit({ task, job, reading });
  camera.isFree = true;
}

function base64(blob) {
  return new Promise((resolve) => {
    const reader = Object.assign(new FileReader(), { onloadend: () => resolve(reader.result?.split(",").at(-1) ?? "") });
    reader.readAsDataURL(blob);
  });
}

function preview({ task, reading }) {
  const rows = rowsOf(task);
  const cells = (row) => (isPath(task) ? row : [row.x, row.y, row.angle ?? orientation(row).split("|").filter(Boolean).join(", ")]);
  const header = ["", "x", "y", ...(isPath(task) ? [] : ["angle" in rows[0] ? `angle (${task.angle_unit})` : "tan_half" in rows[0] ? "tan_half" : "cos, sin"])];
  return [
    element("strong", {}, `Read as a ${task.kind} task of ${rows.length} ${nounOf(task)}${rows.length === 1 ? "" : "s"}.`),
    ...reading.map((text) => element("p", {}, text)),
    element("div", { className: "wide" }, table([header, ...rows.slice(0, PREVIEWED).map((row, index) => [index + 1, ...cells(row)])])),
  ];
}

function forget() {
  byId("use").disabled = true;
  return ++attempt;
}

async function read() {
  const [own, blob] = [forget(), file ?? new Blob([byId("pasted").value])];
  byId("file-name").textContent = file?.name ?? "";
  if (!file && !blob.size) return byId("preview").replaceChildren();
  const options = Object.fromEntries([...dialog.querySelectorAll("[name]")].map(({ name, value }) => [name, value.trim()]));
  const answer = blob.size > MOST_BYTES
    ? { error: "The designer opens files of up to 2.9 MB. The command line reads larger ones." }
    : await ask("open", { ...options, name: file?.name, data: await base64(blob) });
  if (own !== attempt) return;
  found = answer;
  byId("use").disabled = Boolean(answer.error);
  byId("preview").className = answer.error ? "notice error" : "notice";
  byId("preview").replaceChildren(...(answer.error ? [answer.error] : preview(answer)));
}

function openDialog(given, text = "") {
  file = given;
  byId("pasted").value = text;
  for (const option of dialog.querySelectorAll("[name]")) option.value = "";
  if (!dialog.open) dialog.showModal();
  read();
}

// The picture is shown from the browser's own memory, and is sent nowhere.
async function trace(picture) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(picture) });
  try {
    await image.decode();
  } catch {
    return say(`${picture.name} is not a picture that this browser can show.`);
  }
  const ratio = image.naturalHeight / image.naturalWidth || 1;
  const [width] = snap([(0.75 * Math.min(view.width, view.height / ratio)) / view.scale]);
  const [x, y] = snap([view.x - width / 2, view.y - (width * ratio) / 2]);
  if (state.picture) URL.revokeObjectURL(state.picture.url);
  update({ picture: { url: image.src, x, y, width, ratio, opacity: 0.5 }, tool: "picture" });
}

const receive = (given) => (given.type.startsWith("image/") ? trace(given) : openDialog(given));

async function download(job, suffix, type, more = {}) {
  const name = (state.task.title ?? "task").toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 60) || "task";
  if (job !== "task") say(`Writing the ${job === "dxf" ? "DXF" : job}…`);
  const answer = await ask(job, { ...question(), ...more });
  if (answer.error) return say(answer.error);
  const href = URL.createObjectURL(new Blob([answer.text], { type }));
  element("a", { href, download: `${name}.${suffix}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
  const earlier = isCurrent(answer) ? [] : ["It is of the task as it was when you asked."];
  say([`Downloaded ${more.fourbar ? `${more.fourbar} as ` : ""}${name}.${suffix}.`, ...earlier, ...(answer.remarks ?? [])].join(" "));
}

export function offer(examples) {
  const load = async (example) => {
    const answer = await ask("open", { example });
    answer.error ? say(answer.error) : begin(answer);
  };
  byId("examples").replaceChildren(...examples.map(({ name, title }) => element("button", { value: name, onclick: () => load(name) }, title)));
}

byId("new-motion").onclick = () => begin({
  task: { kind: "motion", angle_unit: "deg", poses: [{ x: 0, y: 0, angle: 0 }, { x: 2, y: 1, angle: 25 }, { x: 3, y: 3, angle: 55 }] },
});
byId("new-path").onclick = () => begin({
  task: { kind: "path", angle_unit: "deg", points: [[1, 3], [0.2, 2.8], [-0.5, 2.2], [-0.6, 1.5], [0.1, 1.3]], pivots: [[0, 0], [3, 0]] },
});
byId("open").onclick = () => openDialog(null);
byId("choose").onclick = () => byId("task-file").click();
byId("cancel").onclick = () => dialog.close();
byId("use").onclick = () => {
  dialog.close();
  begin(found);
};
for (const [id, use] of [["task-file", openDialog], ["picture-file", trace]]) {
  byId(id).onchange = ({ target }) => {
    if (target.files[0]) use(target.files[0]);
    target.value = "";
  };
}
dialog.oninput = ({ target }) => {
  if (target.id === "pasted") file = null;
  forget();
  clearTimeout(timer);
  timer = setTimeout(read, 250);
};
byId("save-task").onclick = () => download("task", "json", "application/json");
byId("save-report").onclick = () => download("report", "html", "text/html");
byId("save-dxf").onclick = () => {
  const fourbar = chosenFourBar() ?? state.answer?.fourbars?.[0];
  if (state.settled !== state.revision) say("The four-bars are not ready yet.");
  else if (fourbar) download("dxf", "dxf", "image/vnd.dxf", { fourbar: fourbar.name });
  else say("The task has no four-bar to write.");
};

document.addEventListener("paste", (event) => {
  if (isTyping(event.target)) return;
  const [text, [given]] = [event.clipboardData.getData("text/plain"), event.clipboardData.files];
  event.preventDefault();
  // A spreadsheet's cells come both as text and as a picture of them.
  if (text.trim()) openDialog(null, text);
  else if (given) receive(given);
});
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  receive(event.dataTransfer.files[0]);
});
