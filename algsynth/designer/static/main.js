// Starts the page, and joins its parts.

import { draw, fitView } from "./canvas.js";
import { byId, press } from "./dom.js";
import "./editor.js";
import { begin, offer } from "./files.js";
import { camera, viewChanged } from "./gestures.js";
import { drawPlayer } from "./player.js";
import "./results.js";
import { canRedo, canUndo, isCurrent, on, redo, redraw, snapshot, state, undo } from "./store.js";
import { view } from "./view.js";

const canvas = byId("canvas");
const tabs = [...byId("tabs").children];
const menus = [...document.querySelectorAll(".menu")];
let seen;

// Where there are no dyads or curves to look at, the best four-bar is put on show.
function follow(answer) {
  const fourbars = answer?.fourbars?.filter((each) => each.scene) ?? [];
  if (!isCurrent(answer) || state.settled !== state.revision) return;
  if (!fourbars.some(({ name }) => name === state.chosen)) {
    const isBare = state.job === "fit" || (!answer.dyads?.length && !state.curves);
    state.chosen = state.chosen || isBare ? (fourbars[0]?.name ?? null) : null;
  }
}

let fitted;

on("draw", () => {
  if (state.answer !== seen) follow((seen = state.answer));
  drawPlayer();
  Object.assign(view, { width: canvas.clientWidth, height: canvas.clientHeight });
  const sight = [state.answer, state.task, view.width, view.height];
  if (camera.isFree && sight.some((part, index) => part !== fitted?.[index])) {
    fitted = sight;
    fitView();
    viewChanged();
  }
  draw();
  [byId("undo").disabled, byId("redo").disabled] = [!canUndo(), !canRedo()];
  press(tabs, (tab) => tab.dataset.tab === document.body.dataset.tab);
});

new ResizeObserver(viewChanged).observe(canvas);
byId("undo").onclick = undo;
byId("redo").onclick = redo;
for (const tab of tabs) {
  tab.onclick = () => {
    document.body.dataset.tab = tab.dataset.tab;
    redraw();
  };
}
document.addEventListener("click", ({ target }) => {
  for (const menu of menus) if (!menu.firstElementChild.contains(target)) menu.open = false;
});
document.addEventListener("keydown", ({ key }) => {
  for (const menu of menus.filter((each) => key === "Escape" && each.open)) {
    menu.open = false;
    menu.firstElementChild.focus();
  }
});

const { examples, ...start } = await (await fetch("api/start")).json();
// Reloading the page keeps the work, unless the command has since been run on another task.
const key = JSON.stringify(start.task);
const saved = JSON.parse(sessionStorage.getItem("work"));
addEventListener("pagehide", () => sessionStorage.setItem("work", JSON.stringify({ key, work: snapshot() })));
offer(examples);
begin(saved?.key === key ? saved.work : start);
