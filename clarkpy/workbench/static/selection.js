// What is chosen in the text, by mouse or keyboard: an annotation, or a stretch of words.
import { byId } from "./dom.js";
import { on, state, tell } from "./state.js";
import { itemAt, phrases, tokens, tokensOf } from "./text.js";

/** `{start, end, isPhrase}`, with the `id` of an annotation. Positions outlast edits, so the choice does too. */
let chosen = null;
/** The positions of the token where a choice by keyboard began, and of the one that it has reached. */
let anchor = null;
let head = null;

const covers = (item) => item.start === chosen.start && item.end === chosen.end;
const drawnPhrases = () => phrases.filter((phrase) => phrase.node);

function chosenPhrase() {
  if (!chosen?.isPhrase) return null;
  return drawnPhrases().find((phrase) => phrase.id === chosen.id) ?? drawnPhrases().findLast(covers);
}

function paint() {
  byId("text").querySelectorAll(".chosen").forEach((node) => node.classList.remove("chosen"));
  const phrase = chosenPhrase();
  const inStretch = (token) => chosen && token.start < chosen.end && token.end > chosen.start;
  const words = phrase ? tokensOf(phrase) : tokens.filter(inStretch);
  const nodes = (phrase ? [phrase] : words).map((item) => item.node);
  nodes.forEach((node) => node.classList.add("chosen"));
  tell("selection", { phrase, words });
  return nodes[0];
}

export function choose({ start, end, id, isPhrase = id !== undefined }, block = "nearest") {
  chosen = { start, end, id, isPhrase };
  anchor = head = start;
  paint()?.scrollIntoView({ block });
}

function chooseWords(from, to) {
  choose({ start: Math.min(from.start, to.start), end: Math.max(from.end, to.end) });
  [anchor, head] = [from.start, to.start];
}

function chooseByMouse(event) {
  const selection = getSelection();
  if (selection.isCollapsed) {
    const item = itemAt(event.target);
    if (item) choose(item);
    return;
  }
  const range = selection.getRangeAt(0);
  // A drag that begins at the very end of a word touches it, and takes none of its letters.
  const isTouchedOnly = ({ node }) =>
    (node.contains(range.startContainer) && range.startOffset === range.startContainer.length) ||
    (node.contains(range.endContainer) && range.endOffset === 0);
  const words = tokens.filter((token) => range.intersectsNode(token.node) && !isTouchedOnly(token));
  if (words.length) chooseWords(words[0], words.at(-1));
}

function stepWord(step, extend) {
  const index = tokens.findIndex((token) => token.start === head);
  const next = tokens[index < 0 ? 0 : index + step];
  if (next) chooseWords((extend && tokens.find((token) => token.start === anchor)) || next, next);
}

function stepUnit(step) {
  const firsts = tokens.filter((token, index) => token.unit !== tokens[index - 1]?.unit);
  const unit = tokens.find((token) => token.start === head)?.unit;
  const next = firsts[unit ? firsts.findIndex((token) => token.unit === unit) + step : 0];
  if (next) chooseWords(next, next);
}

function stepPhrase(step) {
  const all = step > 0 ? drawnPhrases() : drawnPhrases().reverse();
  const index = all.indexOf(chosenPhrase());
  const next = index >= 0 ? all[index + 1] : all.find((phrase) => head === null || (phrase.start - head) * step >= 0);
  if (next) choose(next);
}

function chooseByKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const press = (name) => byId("inspector").querySelector(`[data-key=${name}]`);
  const actions = {
    ArrowLeft: () => stepWord(-1, event.shiftKey),
    ArrowRight: () => stepWord(1, event.shiftKey),
    ArrowUp: () => stepUnit(-1),
    ArrowDown: () => stepUnit(1),
    n: () => stepPhrase(1),
    p: () => stepPhrase(-1),
    t: () => press("t")?.focus(),
    ...Object.fromEntries(["Enter", "a", "r", "w"].map((name) => [name, () => event.repeat || press(name)?.click()])),
  };
  // A keyboard without Latin letters counts by the key's position.
  const name = /^[ -~]+$/.test(event.key) ? event.key : event.code.replace("Key", "");
  const action = actions[name.length === 1 ? name.toLowerCase() : name];
  if (!action) return;
  event.preventDefault();
  getSelection().removeAllRanges();
  action();
}

export function startSelection() {
  const forget = () => (chosen = anchor = head = null);
  let pasted = state.text;
  on("document", forget);
  on("text", () => {
    if (pasted !== state.text) forget();
    pasted = state.text;
    paint();
  });
  byId("text").addEventListener("mouseup", chooseByMouse);
  byId("text").addEventListener("keydown", chooseByKey);
}
