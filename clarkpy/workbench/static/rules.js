// Lists the rules of the cascade, stage by stage.
import { byId, count, fileName, fill, hint, make, table } from "./dom.js";
import { linkTo } from "./files.js";
import { isOpen, onOpen } from "./layout.js";
import { on, state } from "./state.js";
import { phrases } from "./text.js";

function showRules() {
  if (!isOpen("rules")) return;
  const wanted = byId("rule-filter").value.trim().toLowerCase();
  const rules = state.outline.rules.filter((rule) => `${rule.name} ${rule.stage} ${rule.file}`.toLowerCase().includes(wanted));
  const key = (rule) => `${rule?.file}:${rule?.line}`;
  const hits = Map.groupBy(phrases, (phrase) => key(phrase.rule));
  const row = (rule) => [
    linkTo(rule, rule.name),
    make("span.hint", rule.file && `${fileName(rule.file)}:${rule.line}`),
    rule.examples || "·",
    hits.get(key(rule))?.length ?? "·",
  ];
  const stages = [...Map.groupBy(rules, (rule) => rule.stage ?? state.cascade)].map(([stage, own]) => [
    make("h3", stage, " ", make("span.hint", count(own.length, "rule"))),
    table("rules", ["Rule", "Place", "Examples", "Shown"], own.map(row)),
  ]);
  fill(byId("rules"), stages.length ? stages : hint(wanted ? "No rule has that name." : "This cascade has no rules."));
}

export function startRules() {
  on("outline", showRules);
  on("text", showRules);
  onOpen("rules", showRules);
  byId("rule-filter").addEventListener("input", showRules);
}
