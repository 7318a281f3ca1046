// Searches the annotated document by XPath, and lists the hits in context.
import { byId, count, fill, hint, link, make, show, table } from "./dom.js";
import { openTab } from "./layout.js";
import { choose } from "./selection.js";
import { call } from "./server.js";
import { on, refresh, state, subject } from "./state.js";

let answer = null;

async function showInText({ page, start, end }) {
  Object.assign(state, { page, until: null });
  openTab("text");
  await refresh();
  choose({ start, end, isPhrase: true }, "center");
  byId("text").focus();
}

function lines() {
  const order = byId("order").value;
  // A left context is sorted from the word next to the match outwards.
  const key = (row) => (order === "left" ? row.left.trim().split(/\s+/).reverse().join(" ") : row[order].trim());
  const rows = order ? answer.rows.toSorted((one, other) => key(one).localeCompare(key(other))) : answer.rows;
  return [
    hint(count(answer.total, "hit"), answer.total > rows.length && `; the first ${rows.length} are shown`),
    table("concordance", null, rows.map((row) => [
      row.line,
      make("div", make("span", row.left)),
      row.start === null ? row.match : link(row.match, () => showInText(row), "Show in the text"),
      make("div", row.right),
    ])),
  ];
}

export function startConcordance() {
  byId("query").addEventListener("submit", (event) => {
    event.preventDefault();
    show(byId("concordance"), async () => {
      answer = await call("query", { ...subject(), xpath: byId("xpath").value, width: 60 });
      return lines();
    }, "Annotating the whole document…");
  });
  byId("order").addEventListener("change", () => answer && fill(byId("concordance"), lines()));
  on("document", () => {
    if (answer) fill(byId("concordance"));
    answer = null;
  });
}
