// What the reports share: long lists of passages, in groups that open.
import { button, make } from "./dom.js";
import { linkTo } from "./files.js";
import { state } from "./state.js";

const PORTION = 50;

export const passage = ({ before, text, after }) => make("div.passage", { dir: "auto" }, before, make("mark", text), after);
export const ruleNamed = (name) => linkTo(state.outline.rules.find((rule) => rule.name === name) ?? {}, name);

export function group(summary, entries, draw, open) {
  const list = make("ul.passages");
  const extend = () => {
    const shown = list.children.length;
    list.append(...entries.slice(shown, shown + PORTION).map((entry) => make("li", draw(entry))));
    more.hidden = list.children.length === entries.length;
  };
  const more = button("Show more", extend);
  extend();
  return make("details.group", { open }, make("summary", summary), list, more);
}
