// Elements are built here and never from markup, so that users' text stays text.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat().filter((child) => child || child === 0));
  return made;
}

export function table([header, ...rows]) {
  const row = (tag) => (cells) => element("tr", {}, cells.map((cell) => element(tag, {}, cell)));
  return element("table", {}, element("thead", {}, row("th")(header)), element("tbody", {}, rows.map(row("td"))));
}

export function press(buttons, isPressed) {
  for (const button of buttons) button.setAttribute("aria-pressed", isPressed(button));
}

export const isTyping = (target) => target.matches?.("input:not([type=checkbox], [type=range]), textarea, select");

let fading;

export function say(text) {
  const toast = byId("toast");
  toast.textContent = text;
  toast.className = "shown";
  clearTimeout(fading);
  fading = setTimeout(() => (toast.className = ""), 3000 + 40 * text.length);
}
