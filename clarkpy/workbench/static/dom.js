// Builds elements. A string always becomes a text node, so no text of a corpus is ever read as markup.

export const byId = (id) => document.getElementById(id);

const present = (children) =>
  children.flat(Infinity).filter((child) => child !== null && child !== undefined && child !== false && child !== "");

/** `make("button.quiet", {onclick}, "Save")`. The attributes may be left out, and so is any child that is empty. */
export function make(selector, ...children) {
  const [name, ...classes] = selector.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(key.slice(2), value);
    else if (value !== null && value !== undefined && value !== false) element.setAttribute(key, value === true ? "" : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren();
  for (const child of present(children)) element.append(child);
  return element;
}

export const button = (label, onclick, attributes = {}) => make("button", { type: "button", onclick, ...attributes }, label);
export const link = (label, onclick, title) => make("button.link", { type: "button", onclick, title }, label);
export const hint = (...words) => make("p.hint", ...words);
export const fault = (error) => make("pre.fault", { role: "alert" }, error.message);
export const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
export const fileName = (path) => path.split(/[/\\:]/).pop();

export function table(kind, heads, rows) {
  return make(
    `table.${kind}`,
    heads && make("thead", make("tr", heads.map((head) => make("th", { scope: "col" }, head)))),
    make("tbody", rows.map((cells) => make("tr", cells.map((cell) => make("td", cell))))),
  );
}

/** Fills a `select` from `[value, label]` pairs, in groups where a pair's label is itself a list of pairs. */
export function offer(select, choices, chosen = select.value) {
  const option = ([value, label]) =>
    Array.isArray(label) ? label.length > 0 && make("optgroup", { label: value }, label.map(option)) : make("option", { value }, label);
  fill(select, choices.map(option));
  if ([...select.options].some((each) => each.value === chosen)) select.value = chosen;
}

export function say(message, failed = false) {
  byId("status").textContent = byId("status").title = message;
  byId("status").classList.toggle("failed", failed);
}

/** Shows what `work` gives in `element`, or its error. An answer that a later one has overtaken is dropped. */
export async function show(element, work, waiting = "Working…") {
  const turn = (element.turn = Symbol());
  const timer = setTimeout(() => element.turn === turn && fill(element, hint(waiting)), 150);
  let content;
  try {
    content = await work();
  } catch (error) {
    content = fault(error);
  }
  clearTimeout(timer);
  if (element.turn === turn) fill(element, content);
}
