// Starts the parts of the page, and handles the choice of cascade and document.
import { startChanges } from "./changes.js";
import { startConcordance } from "./concordance.js";
import { byId, fault, fileName, fill, offer } from "./dom.js";
import { startEditor } from "./editor.js";
import { startEvaluation } from "./evaluation.js";
import { startFaults } from "./faults.js";
import { startFiles } from "./files.js";
import { startInspector } from "./inspector.js";
import { openTab, startLayout } from "./layout.js";
import { cascadeChoices, named } from "./project.js";
import { startRules } from "./rules.js";
import { startSelection } from "./selection.js";
import { loadProject, on, refresh, refreshAfterTyping, state, tell } from "./state.js";
import { startStepping } from "./stepping.js";
import { startText } from "./text.js";
import { startTypes } from "./types.js";

const FIRST_CONTROLS = {
  editor: "#editor textarea",
  rules: "#rule-filter",
  types: "#type-filter",
  text: "#text",
  concordance: "#xpath",
  evaluation: "#gold",
  changes: "#against",
};

function offerChoices() {
  const { project } = state;
  state.cascade ??= project.cascade ?? project.cascades[0] ?? project.bundled[0];
  byId("folder").textContent = fileName(project.folder);
  offer(byId("cascade"), cascadeChoices(), state.cascade);
  offer(byId("document"), [["", "Pasted text"], ["In this folder", named(project.documents)]]);
}

function chooseDocument(path) {
  Object.assign(state, { document: path || null, page: 0, preview: null, previewError: null });
  byId("document").value = path ?? "";
  byId("pasted").hidden = Boolean(path);
  tell("document");
  refresh();
}

function chooseCascade(cascade) {
  Object.assign(state, { cascade, until: null, preview: null, outline: { stages: [], rules: [], files: [], warnings: [] } });
  byId("cascade").value = cascade;
  refresh();
}

function goToTab(event) {
  const name = Object.keys(FIRST_CONTROLS)[event.code.match(/^Digit(\d)$/)?.[1] - 1];
  if (!name || !event.altKey || event.ctrlKey) return;
  event.preventDefault();
  openTab(name);
  document.querySelector(FIRST_CONTROLS[name]).focus();
}

startLayout();
for (const start of [
  startEditor, startFiles, startFaults, startRules, startTypes, startText, startSelection, startInspector, startStepping,
  startConcordance, startEvaluation, startChanges,
]) start();

on("project", offerChoices);
on("run", chooseCascade);
byId("cascade").addEventListener("change", (event) => chooseCascade(event.target.value));
byId("document").addEventListener("change", (event) => chooseDocument(event.target.value));
byId("pasted").addEventListener("input", (event) => {
  state.text = event.target.value;
  refreshAfterTyping();
});
byId("help").addEventListener("click", () => byId("keys").showModal());
addEventListener("keydown", goToTab, true);

try {
  await loadProject();
  chooseDocument(state.project.document);
} catch (error) {
  fill(document.querySelector("main"), fault(error));
}
