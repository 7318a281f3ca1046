// The frame of the page: tabs, the dividers between panes, and the theme.
import { byId } from "./dom.js";

export function openTab(name) {
  const chosen = byId(`tab-${name}`);
  for (const tab of chosen.parentElement.querySelectorAll("[role=tab]")) {
    tab.setAttribute("aria-selected", tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
  }
  chosen.dispatchEvent(new Event("opened"));
}

export const onOpen = (name, action) => byId(`tab-${name}`).addEventListener("opened", action);
export const isOpen = (name) => byId(`tab-${name}`).getAttribute("aria-selected") === "true";

function startTabs(list) {
  const tabs = [...list.querySelectorAll("[role=tab]")];
  const open = (tab) => openTab(tab.id.replace("tab-", ""));
  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => open(tab));
    tab.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step) return;
      const next = tabs.at((index + step) % tabs.length);
      open(next);
      next.focus();
    });
  });
  open(tabs[0]);
}

function startDivider(divider) {
  const upright = divider.getAttribute("aria-orientation") === "vertical";
  const move = (share) => {
    const kept = Math.round(Math.min(80, Math.max(20, share)));
    divider.setAttribute("aria-valuenow", kept);
    divider.parentElement.style.setProperty("--share", `${kept}%`);
  };
  divider.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener("pointermove", (event) => {
    if (!divider.hasPointerCapture(event.pointerId)) return;
    const box = divider.parentElement.getBoundingClientRect();
    move(100 * (upright ? (event.clientX - box.left) / box.width : (event.clientY - box.top) / box.height));
  });
  divider.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -4, ArrowUp: -4, ArrowRight: 4, ArrowDown: 4 }[event.key];
    if (step) move(Number(divider.getAttribute("aria-valuenow")) + step);
  });
  move(Number(divider.getAttribute("aria-valuenow")));
}

function startTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => {
    const theme = localStorage.getItem("theme") ?? (system.matches ? "dark" : "light");
    document.documentElement.dataset.theme = theme;
    byId("theme").textContent = theme === "dark" ? "Light" : "Dark";
  };
  byId("theme").addEventListener("click", () => {
    localStorage.setItem("theme", byId("theme").textContent.toLowerCase());
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}

export function startLayout() {
  document.querySelectorAll("[role=tablist]").forEach(startTabs);
  document.querySelectorAll("[role=separator]").forEach(startDivider);
  startTheme();
}
