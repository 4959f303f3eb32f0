// The answer, in the engine's own sentences, and its four-bars to choose from.

import { byId, element, press, table } from "./dom.js";
import { choose } from "./player.js";
import { commit, edit, isCurrent, on, state } from "./store.js";
import { isPath, rowsOf } from "./task.js";

const opened = new Map([["The dyads", true]]);
let shown;

// The engine's messages set commands between backticks.
const inline = (text) => text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));
const prose = (spans) => spans.flatMap(([style, text]) => (style ? element(style, {}, text) : inline(text)));

function block({ paragraph, items, table: rows, caption }) {
  if (paragraph) return element("p", {}, prose(paragraph));
  if (items) return element("ul", {}, items.map((item) => element("li", {}, prose(item))));
  return element("div", {}, element("div", { className: "wide", tabIndex: 0 }, table(rows)), caption && element("p", { className: "quiet" }, caption));
}

function card(fourbar) {
  const swatches = fourbar.colours.map((colour) => {
    const swatch = element("i");
    swatch.style.background = colour;
    return swatch;
  });
  return element("button", { className: "card", value: fourbar.name, onclick: () => choose(fourbar.name) },
    element("span", { className: "swatches" }, swatches),
    element("span", { className: "name" }, element("strong", {}, fourbar.name), ` ${fourbar.class}`),
    element("span", { className: `badge ${fourbar.grade}` }, fourbar.verdict),
    element("small", {}, fourbar.facts.join(" · ")));
}

function show({ summary = [], fourbars = [], error, status }) {
  const [headline, ...rest] = summary;
  const [lead, sections] = [[], []];
  for (const each of rest) {
    if (each.heading) {
      const ontoggle = ({ target }) => opened.set(each.heading, target.open);
      sections.push(element("details", { open: opened.get(each.heading), ontoggle }, element("summary", {}, each.heading)));
    } else if (sections.length) sections.at(-1).append(block(each));
    else if (!each.items || !fourbars.length) lead.push(block(each)); // The cards say what that list does.
  }
  byId("verdict").dataset.status = error ? "error" : status;
  byId("headline").replaceChildren(...(error ? inline(error) : prose(headline.paragraph)));
  const isLong = rowsOf(state.task).length > (isPath(state.task) ? 4 : 5);
  if (state.job === "solve" && isLong && !fourbars.length && !state.task.sides) {
    lead.push(element("button", { className: "primary", onclick: () => commit({ job: "fit" }) }, "Find the best fit"));
  }
  const advised = lead.map((each) => /try --within ([^,]+),(\S+)\.$/.exec(each.textContent)).find(Boolean);
  if (advised) lead.push(element("button", { className: "primary", onclick: () => edit((task) => (task.within = advised.slice(1))) }, "Let them move that far"));
  const focused = byId("fourbars").contains(document.activeElement) && document.activeElement.value;
  const cards = fourbars.map(card);
  byId("lead").replaceChildren(...lead);
  byId("fourbars").replaceChildren(...(cards.length ? [element("h2", {}, "Ranked", element("small", {}, "choose one to see it move")), ...cards] : []));
  byId("summary").replaceChildren(...sections);
  cards.find((each) => each.value === focused)?.focus();
}

function progress({ answer, settled, revision, job }) {
  if (!isCurrent(answer)) return `${job === "fit" ? "Fitting" : "Solving"}…${answer ? " What is greyed is out of date." : ""}`;
  if (answer.failure) return `The search ended: ${answer.failure}`;
  return settled !== revision && answer.searches ? "Searching for four-bars to propose…" : "";
}

on("draw", () => {
  const { answer, settled, revision } = state;
  if (answer !== shown && answer) show((shown = answer));
  document.body.dataset.answer = !isCurrent(answer) ? "stale" : settled === revision ? "settled" : "current";
  byId("answer").ariaBusy = byId("headline").ariaBusy = !isCurrent(answer);
  byId("progress").textContent = progress(state);
  press(byId("fourbars").querySelectorAll(".card"), (each) => each.value === state.chosen);
});
