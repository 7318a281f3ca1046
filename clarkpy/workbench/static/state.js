// What the person is working on, and the latest answers about it. The parts of the page meet only here.
import { call } from "./server.js";

export const state = {
  project: null,
  cascade: null,
  /** The unsaved text of each edited file. */
  buffers: {},
  /** A path; or null, for the pasted `text`. */
  document: null,
  text: "",
  page: 0,
  /** The last stage to run; null for the whole cascade. */
  until: null,
  outline: { stages: [], rules: [], files: [], warnings: [] },
  /** Why the cascade does not load. The outline and the preview are then the last good ones. */
  grammarError: null,
  preview: null,
  /** The request that `preview` answers. */
  previewed: null,
  previewError: null,
};

const events = new EventTarget();
export const on = (name, action) => events.addEventListener(name, (event) => action(event.detail));
export const tell = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));

export const grammar = () => ({ cascade: state.cascade, buffers: { ...state.buffers } });
export const subject = () => ({
  ...grammar(),
  document: state.document,
  text: state.document === null ? state.text : null,
  page: state.page,
});

export async function loadProject() {
  state.project = await call("project");
  tell("project");
}

const TYPING_PAUSE = 120;
let timer;
let running = null;
let wanted = false;
let outlined = null;

async function loadOutline() {
  const request = grammar();
  if (outlined === JSON.stringify(request)) return;
  try {
    const outline = await call("outline", request);
    if (request.cascade !== state.cascade) return;
    Object.assign(state, { outline, grammarError: null });
    outlined = JSON.stringify(request);
    if (state.until !== null && !outline.stages.some((stage) => stage.name === state.until)) {
      state.until = null;
      wanted = true;
    }
  } catch (error) {
    state.grammarError = error;
    outlined = null;
  }
  tell("outline");
}

async function loadPreview() {
  const request = { ...subject(), until: state.until };
  state.previewError = null;
  if (state.document === null && !state.text.trim()) {
    state.preview = null;
    await loadOutline();
  } else {
    try {
      const preview = await call("preview", request);
      if (request.document !== state.document || request.cascade !== state.cascade) return;
      Object.assign(state, { preview, previewed: { ...request, page: preview.page }, grammarError: null });
      if (request.page === state.page) state.page = preview.page;
    } catch (error) {
      // If the cascade loads, the fault lies elsewhere.
      await loadOutline();
      if (!state.grammarError) state.previewError = error;
    }
  }
  tell("preview");
}

/** Brings the answers up to date. The server takes one request at a time, so edits made meanwhile share the next. */
export function refresh({ filesChanged = false } = {}) {
  if (filesChanged) outlined = null;
  wanted = true;
  running ??= (async () => {
    document.body.classList.add("busy");
    while (wanted) {
      wanted = false;
      await loadPreview();
      // The outline's checks take longer than the text, and can wait for the end of the typing.
      if (!wanted && !state.grammarError) await loadOutline();
    }
    document.body.classList.remove("busy");
    running = null;
  })();
  return running;
}

export function refreshAfterTyping() {
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_PAUSE);
}
