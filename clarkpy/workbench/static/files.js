// Opens, saves and creates the files in the editor.
import { button, byId, fill, link, make, offer, say } from "./dom.js";
import { editor, goToLine, newSession } from "./editor.js";
import { openTab } from "./layout.js";
import { named } from "./project.js";
import { call, place } from "./server.js";
import { loadProject, on, refresh, refreshAfterTyping, state, tell } from "./state.js";

/** By path: `{path, text, version, readonly, session}`, where `text` is what the disk has. */
export const opened = new Map();
let current = null;
let shownFor = null;

const isBundled = (path) => path.startsWith("clarkpy:");
const isEdited = (file) => file.path in state.buffers;

function noteEdit(file) {
  const text = file.session.getValue();
  if (text === file.text) delete state.buffers[file.path];
  else state.buffers[file.path] = text;
  showState();
}

async function load(path) {
  const file = await call("file", { path });
  if (opened.has(path)) return;
  file.session = newSession(path, file.text);
  file.text = file.session.getValue();
  file.session.on("change", () => {
    noteEdit(file);
    refreshAfterTyping();
  });
  opened.set(path, file);
}

export async function openFile({ file: path, line, column }, focus = true) {
  try {
    if (!opened.has(path)) await load(path);
  } catch (error) {
    showState();
    return say(error.message, true);
  }
  current = opened.get(path);
  editor.setSession(current.session);
  editor.setReadOnly(current.readonly);
  showState();
  tell("file");
  if (focus) openTab("editor");
  if (line) goToLine(line, column);
  if (focus) editor.focus();
}

/** A link to a place in a file, or the bare label if there is no file. */
export const linkTo = (where, label) => (where.file ? link(label, () => openFile(where), place(where)) : label);

function showState() {
  const paths = [...new Set([...state.project.files.map((file) => file.path), ...state.outline.files, ...opened.keys()])];
  const own = paths.filter((path) => !isBundled(path)).map((path) => [path, path in state.buffers ? `${path} •` : path]);
  offer(byId("file"), [["In this folder", own], ["Bundled", named(paths.filter(isBundled).sort())]], current?.path);
  if (!current) return;
  byId("file-state").textContent = current.readonly ? "read-only" : isEdited(current) ? "not saved" : "";
  byId("save").disabled = !isEdited(current);
  fill(byId("file-notice"), notice(current));
}

function notice(file) {
  if (file.refusal) {
    const title = "Undo brings your edits back";
    return [make("span", file.refusal.message), file.refusal.isConflict && button("Load from disk", () => reload(file), { title })];
  }
  const isRun = file.path === state.cascade || state.outline.files.includes(file.path);
  if (isRun || file.readonly || state.grammarError || !state.outline.files.length) return null;
  const canRun = [...byId("cascade").options].some((option) => option.value === file.path);
  return [make("span", `${state.cascade} does not use this file.`), canRun && button("Run it instead", () => tell("run", file.path))];
}

async function save() {
  const file = current;
  if (!file || !isEdited(file) || file.isSaving) return;
  const text = state.buffers[file.path];
  file.isSaving = true;
  try {
    const { version } = await call("save", { path: file.path, text, version: file.version });
    Object.assign(file, { text, version, refusal: null });
    say(`Saved ${file.path}.`);
  } catch (error) {
    file.refusal = error;
  }
  file.isSaving = false;
  noteEdit(file);
  refresh({ filesChanged: true });
}

/** Takes the text on disk, as one step that can be undone. */
async function reload(file, keepEdits = false) {
  const known = file.version;
  try {
    const { text, version } = await call("file", { path: file.path });
    if (keepEdits && (isEdited(file) || version === known || file.version !== known)) return;
    file.session.doc.setValue(text);
    Object.assign(file, { text: file.session.getValue(), version, refusal: null });
    noteEdit(file);
  } catch (error) {
    say(error.message, true);
  }
}

/** Another program may have written to the folder while the window was in the background. */
async function catchUp() {
  if (!state.project) return;
  await Promise.all([...opened.values()].filter((file) => !file.readonly).map((file) => reload(file, true)));
  await loadProject().catch((error) => say(error.message, true));
  refresh({ filesChanged: true });
}

async function create(event) {
  event.preventDefault();
  const path = byId("new-name").value.trim();
  try {
    await call("save", { path, text: "", version: null });
    await loadProject();
  } catch (error) {
    byId("new-fault").textContent = error.message;
    return;
  }
  byId("new-dialog").close();
  openFile({ file: path });
}

/** Of a newly chosen cascade, shows the file at fault, or else a grammar that can be edited. */
function showCascade() {
  showState();
  if (shownFor === state.cascade) return;
  shownFor = state.cascade;
  const grammars = state.outline.stages.map((stage) => stage.file).filter(Boolean);
  const own = [...grammars, ...state.outline.files].find((path) => !isBundled(path));
  const fault = state.grammarError?.fault;
  const file = own ?? grammars[0] ?? state.outline.files[0];
  if (fault?.file) openFile(fault, false);
  else if (file) openFile({ file }, false);
}

export function startFiles() {
  on("project", showState);
  on("outline", showCascade);
  byId("file").addEventListener("change", (event) => openFile({ file: event.target.value }, false));
  byId("save").addEventListener("click", save);
  byId("new").addEventListener("click", () => {
    byId("new-form").reset();
    byId("new-fault").textContent = "";
    byId("new-dialog").showModal();
  });
  byId("new-form").addEventListener("submit", create);
  byId("new-cancel").addEventListener("click", () => byId("new-dialog").close());
  addEventListener("keydown", (event) => {
    // A Cyrillic keyboard has no S, so there the key's position counts.
    const isS = /^[a-z]$/.test(event.key) ? event.key === "s" : event.code === "KeyS";
    if (!isS || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    save();
  });
  addEventListener("focus", catchUp);
  addEventListener("beforeunload", (event) => Object.keys(state.buffers).length > 0 && event.preventDefault());
}
