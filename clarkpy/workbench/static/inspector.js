// Describes what is chosen in the text: an annotation's rule and features, or why some words got none.
import { chip } from "./colours.js";
import { button, byId, fileName, fill, hint, make, table } from "./dom.js";
import { explanation } from "./explanation.js";
import { openFile } from "./files.js";
import { reviewControls } from "./review.js";
import { on } from "./state.js";
import { textOf } from "./text.js";

const ORIGINS = { document: "It was in the document.", accepted: "Accepted in a review.", rejected: "Rejected in a review." };

/** An attribute-value matrix, as linguists draw a feature structure. */
function matrix({ type, values }) {
  const rows = values.map(([name, value]) => [name, typeof value === "string" ? value : matrix(value)]);
  return make("div.matrix", type && make("i", type), table("features", null, rows));
}

function source({ rule, origin, working }) {
  if (!rule) return make("span", ORIGINS[origin] ?? "Made by the cascade.");
  const name = rule.file ? button(rule.name, () => openFile(rule), { class: "link", id: "rule", "data-key": "Enter" }) : make("b", rule.name);
  const details = [rule.file && `${fileName(rule.file)}:${rule.line}`, rule.stage && `stage ${rule.stage}`, working && "working markup"];
  return make("span", rule.file ? "Rule " : "Made by ", name, " ", make("span.hint", details.filter(Boolean).join(" · ")));
}

function wordTable(words) {
  const rows = [["word", (word) => word.text], ["tag", (word) => word.tag], ["lemma", (word) => word.lemma], ["classes", (word) => word.classes.join(" ")]];
  const filled = rows.filter(([, value]) => words.some(value));
  return filled.length > 1 && table("words", null, filled.map(([name, value]) => [name, ...words.map(value)]));
}

function describePhrase(phrase, words) {
  const why = make("div");
  const ask = () => fill(why, explanation(words, phrase.rule?.name));
  return [
    make("div.heading", make("h2", chip(phrase.label), " ", textOf(words)), reviewControls(phrase)),
    make("p.source", source(phrase), button("Why?", ask, { "data-key": "w", title: "What each stage saw here, and the rules that lost" })),
    make("div.facts", matrix({ type: phrase.element, values: Object.entries(phrase.attributes) }), phrase.features.map(matrix), wordTable(words)),
    why,
  ];
}

function describe({ phrase, words }) {
  const inspector = byId("inspector");
  // The control that has the focus is about to be replaced.
  if (inspector.contains(document.activeElement)) byId("text").focus();
  if (phrase) fill(inspector, describePhrase(phrase, words));
  else if (words.length) fill(inspector, explanation(words));
  else fill(inspector, hint("Click an annotation to see its rule and features. Select other words to ask why nothing matched them."));
  inspector.scrollTop = 0;
}

export function startInspector() {
  on("selection", describe);
}
