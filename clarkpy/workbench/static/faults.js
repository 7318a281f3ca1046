// Shows the grammar's error and warnings: at their places in the editor, and in a list under it.
import { byId, fill, make } from "./dom.js";
import { markFaults } from "./editor.js";
import { linkTo, opened } from "./files.js";
import { place, wording } from "./server.js";
import { on, state } from "./state.js";

function showFaults() {
  const marks = state.grammarError
    ? [{ type: "error", fault: state.grammarError.fault }]
    : state.outline.warnings.map((fault) => ({ type: "warning", fault }));
  for (const [path, { session }] of opened) {
    markFaults(session, marks.filter(({ fault }) => fault.file === path && fault.line));
  }
  fill(byId("faults"), marks.map(({ type, fault }) => make(`p.${type}`, linkTo(fault, place(fault)), " ", wording(fault))));
}

export function startFaults() {
  for (const event of ["outline", "preview", "file"]) on(event, showFaults);
}
