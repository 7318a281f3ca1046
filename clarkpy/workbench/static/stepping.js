// Steps through the stages of the cascade and the pages of the document.
import { byId, fill, make } from "./dom.js";
import { linkTo } from "./files.js";
import { on, refresh, state } from "./state.js";

function showStage() {
  const { stages } = state.outline;
  const index = state.until === null ? stages.length : stages.findIndex((stage) => stage.name === state.until);
  const stage = stages[index];
  Object.assign(byId("stage"), { max: stages.length, value: index, disabled: !stages.length });
  byId("stage").setAttribute("aria-valuetext", stage?.name ?? "final result");
  const position = make("span.hint", ` ${index + 1} of ${stages.length}`);
  fill(byId("stage-name"), stage ? ["after ", make("b", linkTo(stage, stage.name)), position] : "final result");
}

function goToStage(index) {
  state.until = state.outline.stages[Math.max(0, index)]?.name ?? null;
  showStage();
  refresh();
}

function showPage() {
  const { page = 0, pages = 1 } = state.preview ?? {};
  byId("pager").hidden = pages < 2;
  Object.assign(byId("page"), { max: pages, value: page + 1 });
  byId("pages").textContent = pages;
}

function goToPage(page) {
  state.page = Math.max(0, Math.min(Math.trunc(page) || 0, (state.preview?.pages ?? 1) - 1));
  refresh();
}

export function startStepping() {
  on("outline", showStage);
  on("preview", showPage);
  byId("stage").addEventListener("input", (event) => goToStage(event.target.valueAsNumber));
  byId("page").addEventListener("change", (event) => goToPage(event.target.valueAsNumber - 1));
  byId("previous-page").addEventListener("click", () => goToPage(state.page - 1));
  byId("next-page").addEventListener("click", () => goToPage(state.page + 1));
  addEventListener("keydown", (event) => {
    const step = event.altKey && !event.ctrlKey && { Comma: -1, Period: 1 }[event.code];
    if (!step) return;
    event.preventDefault();
    goToStage(byId("stage").valueAsNumber + step);
  }, true);
}
