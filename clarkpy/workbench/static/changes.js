// Compares the cascade with its saved state or with another, and lists the changes by rule.
import { chip } from "./colours.js";
import { byId, count, fileName, make, offer, show, table } from "./dom.js";
import { group, passage, ruleNamed } from "./passages.js";
import { cascadeChoices, goldChoices } from "./project.js";
import { call } from "./server.js";
import { on, subject } from "./state.js";

const tally = (counts) => Object.entries(counts).filter(([, number]) => number).map(([kind, number]) => `${number} ${kind}`).join(", ");

function change(each) {
  const side = (mention) => mention && [chip(mention.label), " ", each.kind === "resized" && make("q", mention.text)];
  const features = each.features.map((feature) => [` ${feature.name} `, make("q", feature.old), " → ", make("q", feature.new)]);
  return [
    make("div.about", make(`b.${each.kind}`, each.kind), " ",
      each.kind === "altered" ? [side(each.new), features] : [side(each.old), each.old && each.new && " → ", side(each.new)],
      each.effect && [" ", make(`b.${each.effect}`, each.effect)],
      make("span.where", [fileName(each.file), each.line].filter(Boolean).join(":"))),
    passage(each.passage),
  ];
}

function scoreTable(scores) {
  const row = (label, before, after) => {
    const gain = after.f1 - before.f1;
    const figures = ["precision", "recall", "f1"].flatMap((key) => [before[key].toFixed(1), after[key].toFixed(1)]);
    return [label, ...figures, gain ? make(gain > 0 ? "b.better" : "b.worse", (gain > 0 ? "+" : "") + gain.toFixed(2)) : "·"];
  };
  const labels = Object.keys(scores.old.classes).filter((label) => label in scores.new.classes);
  const rows = labels.map((label) => row(label, scores.old.classes[label], scores.new.classes[label]));
  const heads = ["Class", "old P", "new P", "old R", "new R", "old F1", "new F1", "change"];
  return table("figures", heads, [...rows, row("all", scores.old.total, scores.new.total)]);
}

function report({ counts, phrases, rules, scores }) {
  return [
    make("h2", tally(counts) || "No changes", " ", make("span.hint", `${count(phrases.old, "phrase")} before, ${phrases.new.toLocaleString("en")} now`)),
    scores && scoreTable(scores),
    rules.map((each, index) => group([make("b", ruleNamed(each.rule)), " ", make("span.hint", tally(each.counts))], each.changes, change, index < 3)),
  ];
}

export function startChanges() {
  on("project", () => {
    offer(byId("against"), [["", "this cascade as it is saved"], ...cascadeChoices()]);
    offer(byId("compared"), [["", "this document"], ["Gold, with scores", goldChoices()]]);
  });
  byId("compared").addEventListener("change", (event) => (byId("compared-options").hidden = !event.target.value));
  byId("compare").addEventListener("submit", (event) => {
    event.preventDefault();
    const [against, gold] = ["against", "compared"].map((id) => byId(id).value || null);
    const request = { ...subject(), against, gold, chunks: gold !== null && byId("compared-chunks").checked };
    show(byId("changes"), async () => report(await call("diff", request)), "Annotating twice…");
  });
}
