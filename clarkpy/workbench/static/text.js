// Draws the page of the document with its nested annotations, and the legend that hides kinds of them.
import { coloured, isChunk } from "./colours.js";
import { button, byId, fill, hint, make } from "./dom.js";
import { on, state, tell } from "./state.js";

/** What is drawn, in reading order. Each has its `node`; a token also has its `unit`. */
export let tokens = [];
export let phrases = [];
const itemsByNode = new WeakMap();
const hidden = new Set();
let drawn = null;

export const itemAt = (node) => itemsByNode.get(node.closest(".phrase") ?? node.closest(".token"));
export const tokensOf = (item) => (item.items ? item.items.flatMap(tokensOf) : [item]);
export const textOf = (words) => words.map((token) => token.text + (token.space ? " " : "")).join("").trim();

function drawToken(token, unit) {
  const title = [token.tag, token.lemma, ...token.classes].filter(Boolean).join(" · ");
  Object.assign(token, { unit, node: make("span.token", { title: title || null, "data-tag": token.tag || null }, token.text) });
  itemsByNode.set(token.node, token);
  tokens.push(token);
  return token.node;
}

/** How many frames stand inside one another here. An outer one is drawn that much taller. */
const height = (item) => (item.items ? Math.max(0, ...item.items.map(height)) + !hidden.has(item.label) : 0);

function drawPhrase(phrase, unit) {
  phrases.push(phrase);
  const inner = drawItems(phrase.items, unit);
  phrase.node = null;
  if (hidden.has(phrase.label)) return inner;
  const title = [phrase.label, phrase.rule?.name].filter(Boolean).join(" · ");
  phrase.node = coloured(make(`span.phrase.${phrase.origin}`, { "data-label": phrase.label, title }, inner), phrase.label);
  phrase.node.classList.toggle("chunk", isChunk(phrase.label));
  phrase.node.style.setProperty("--height", Math.min(height(phrase), 4));
  itemsByNode.set(phrase.node, phrase);
  return phrase.node;
}

const drawItems = (items, unit) =>
  items.map((item, index) => [
    item.items ? drawPhrase(item, unit) : drawToken(item, unit),
    index < items.length - 1 && tokensOf(item).at(-1)?.space && " ",
  ]);

function drawBlocks(blocks) {
  let speaker = "";
  return blocks.map((block) => {
    const heading = block.speaker && block.speaker !== speaker && make("p.speaker", block.speaker);
    if (!block.aside) speaker = block.speaker;
    const units = block.units.map((unit) => [make(unit.sentence ? "span.sentence" : "span", drawItems(unit.items, unit)), " "]);
    return [heading, make(block.aside ? "p.aside" : "p", { dir: "auto" }, units)];
  });
}

function drawLegend() {
  const kinds = [...Map.groupBy(phrases, (phrase) => phrase.label)].sort(([one], [other]) => (one < other ? -1 : 1));
  fill(byId("legend"), kinds.map(([label, found], index) => {
    const toggle = () => {
      if (!hidden.delete(label)) hidden.add(label);
      draw();
      byId("legend").children[index].focus();
    };
    const attributes = { class: "chip", "aria-pressed": String(!hidden.has(label)), title: "Show or hide" };
    return coloured(button([label, " ", make("small", found.length)], toggle, attributes), label);
  }));
}

function draw() {
  tokens = [];
  phrases = [];
  const blocks = drawBlocks(state.preview?.blocks ?? []);
  const waiting = state.document === null ? "Paste some text above, or choose a document." : "Annotating…";
  const failed = state.previewError || state.grammarError;
  fill(byId("text"), blocks.length ? blocks : !failed && hint(state.preview ? "There is no text here." : waiting));
  drawLegend();
  tell("text");
}

function showPreview() {
  const { preview, previewError, grammarError } = state;
  const stale = grammarError && (preview ? "The grammar has an error. This is the last good result." : "The grammar has an error.");
  fill(byId("text-notice"), stale || previewError?.message || preview?.warnings.slice(0, 3).map((fault) => fault.message).join("\n"));
  byId("text").classList.toggle("stale", Boolean(grammarError || previewError));
  const where = JSON.stringify([state.document, preview?.page]);
  if (where !== drawn) byId("text").scrollTop = 0;
  drawn = where;
  draw();
}

export function startText() {
  on("preview", showPreview);
  on("document", showPreview);
  byId("tags").addEventListener("change", (event) => byId("text").classList.toggle("tagged", event.target.checked));
}
