// Scores the cascade against gold files, and lists its mistakes.
import { chip } from "./colours.js";
import { byId, fileName, hint, make, offer, show, table } from "./dom.js";
import { group, passage, ruleNamed } from "./passages.js";
import { goldChoices } from "./project.js";
import { call } from "./server.js";
import { grammar, on } from "./state.js";

function mistake(each) {
  const side = (name, label, text) => label && [name, chip(label), " ", text && text !== each.passage.text && make("q", text), " "];
  return [
    make("div.about", side("gold ", each.gold, each.gold_text), side("found ", each.found, each.found_text),
      each.rule && ["by ", ruleNamed(each.rule)], make("span.where", fileName(each.file))),
    passage(each.passage),
  ];
}

function report({ tables, note, scores }) {
  const [main, ...details] = tables.map(({ heads, rows }) =>
    table("figures", heads, heads[0] === "Rule" ? rows.map(([rule, ...rest]) => [ruleNamed(rule), ...rest]) : rows));
  const kinds = [...Map.groupBy(scores.mistakes, (each) => each.kind)];
  return [
    main ?? hint("These files have no annotations to score against."),
    note && hint(note),
    details.length > 0 && make("details.group", make("summary", make("b", "More figures")), make("div.facts", details)),
    kinds.map(([kind, mistakes], index) => group([make("b", kind), " ", make("span.hint", mistakes.length)], mistakes, mistake, index === 0)),
  ];
}

export function startEvaluation() {
  on("project", () => offer(byId("gold"), goldChoices()));
  byId("evaluate").addEventListener("submit", (event) => {
    event.preventDefault();
    const request = { ...grammar(), gold: byId("gold").value, chunks: byId("chunks").checked };
    show(byId("evaluation"), async () => report(await call("evaluate", request)), "Annotating and scoring…");
  });
}
