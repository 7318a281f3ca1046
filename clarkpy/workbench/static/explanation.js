// Shows why rules matched some words or did not, stage by stage.
import { byId, count, hint, make, offer, show, table } from "./dom.js";
import { linkTo } from "./files.js";
import { named } from "./project.js";
import { call } from "./server.js";
import { state } from "./state.js";
import { textOf } from "./text.js";

const NEAREST = 3;
const MARGIN = 2;
/** Lets a held arrow key pass over words without a question for each. */
const PAUSE = 120;

const ruleLink = (rule) => linkTo(rule, rule.name);
const partLink = (part) => linkTo(part, make("code.part", part.text));
const quoted = (text) => make("q", text);

function items(search) {
  const asked = search.items.flatMap((item, index) => (item.asked ? [index] : []));
  const near = search.items.slice(Math.max(0, (asked[0] ?? 0) - MARGIN), (asked.at(-1) ?? Infinity) + MARGIN + 1);
  return make("div.items", near.map((item) => make(
    "div", { class: [item.asked && "asked", item.hidden && "filtered"].filter(Boolean).join(" ") },
    make("b", item.text), item.values.map((value) => make("code", value)),
  )));
}

const match = ({ rule, text, wrote, note, rivals }) => [
  make("li.matched", ruleLink(rule), " matched ", quoted(text), " ", wrote.map((tag) => [make("code", tag), " "]), note),
  rivals.map((rival) => make("li.lost", ruleLink(rival.rule), " fits ", quoted(rival.text), ", but lost: ", rival.message)),
];

/** Each part of the rule that failed leads to its place: from where the message quotes it, or else from its end. */
function miss({ rule, message, failed }) {
  const pieces = [];
  let rest = message;
  const unquoted = failed.filter((part) => {
    const at = rest.indexOf(part.text);
    if (at < 0) return true;
    pieces.push(rest.slice(0, at), partLink(part));
    rest = rest.slice(at + part.text.length);
    return false;
  });
  return make("li.missed", ruleLink(rule), ": ", pieces, rest, unquoted.map((part) => [" ", partLink(part)]));
}

function search(found) {
  const further = found.misses.slice(NEAREST);
  return [
    found.note && hint(found.note),
    make("ul.verdicts", found.matches.map(match), found.misses.slice(0, NEAREST).map(miss)),
    further.length > 0 && make("details", make("summary.hint", count(further.length, "more rule")), make("ul.verdicts", further.map(miss))),
    items(found),
  ];
}

function gist({ searches, changes, note }) {
  const matches = searches.flatMap((each) => each.matches);
  const nearest = searches.flatMap((each) => each.misses)[0];
  if (matches.length) return `matched: ${[...new Set(matches.map((each) => each.rule.name))].join(", ")}`;
  if (searches.length) return nearest?.text ? `no match; nearest: ${nearest.rule.name}` : "no match";
  return [...new Set(changes.map((change) => change.detail))].join("; ") || note;
}

function stages(answer, madeBy) {
  const reports = answer.stages.filter((stage) => stage.searches.length || stage.changes.length || stage.note);
  const found = (stage, key) => stage.searches.flatMap((each) => each[key]);
  const reach = (stage) => Math.max(0, ...found(stage, "misses").map((each) => each.end - each.start));
  const made = (stage) => [...found(stage, "matches").map((each) => each.rule.name), ...stage.changes.map((each) => each.rule)].includes(madeBy);
  // One stage is open: that of the annotation, or else the one whose rule got furthest, a person's own before the bundled.
  const isOwn = (stage) => Boolean(stage.file) && !stage.file.startsWith("clarkpy:");
  const searched = reports.filter((stage) => stage.searches.length);
  const main = reports.find(made) ?? searched.sort((one, other) => isOwn(other) - isOwn(one) || reach(other) - reach(one))[0];
  return [
    answer.notes.map((note) => hint(note)),
    reports.map((stage) => make(
      "details.stage", { open: stage === main || (answer.rule !== null && stage.searches.length > 0) },
      make("summary", make("b", stage.name), " ", make("span.hint", gist(stage))),
      stage.note && hint(stage.note),
      stage.changes.length > 0 && table("plain", null, stage.changes.map((each) => [each.action, quoted(each.text), each.detail, each.rule])),
      stage.searches.map(search),
    )),
  ];
}

/** The rule that was last asked about stays chosen, so that its answer follows the edits to it. */
let askedRule = "";

export function explanation(words, madeBy) {
  const answer = make("div.explanation");
  const rule = make("select", { "aria-label": "Rule to ask about" });
  const byStage = Map.groupBy(state.outline.rules, (each) => each.stage ?? state.cascade);
  const groups = [...byStage].map(([stage, rules]) => [stage, named([...new Set(rules.map((each) => each.name))])]);
  offer(rule, [["", "All rules"], ...groups], madeBy ? "" : askedRule);
  const stretch = { start: words[0].start, end: words.at(-1).end };
  const ask = async () => {
    await show(answer, async () => stages(await call("explain", { ...state.previewed, ...stretch, rule: rule.value || null }), madeBy));
    const main = answer.querySelector("details[open]");
    if (main) byId("inspector").scrollTop = main.offsetTop - heading.offsetHeight;
  };
  rule.addEventListener("change", () => {
    askedRule = rule.value;
    ask();
  });
  setTimeout(() => answer.isConnected && ask(), PAUSE);
  const heading = make("div.heading.sticky", make("h2", "What the rules made of ", quoted(textOf(words))), rule);
  return [heading, answer];
}
