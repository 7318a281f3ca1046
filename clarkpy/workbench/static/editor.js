// The editor component: one session for each open file, with its own undo history.
import { byId } from "./dom.js";
import { onOpen } from "./layout.js";
import { modeFor } from "./modes.js";

export let editor;

export function startEditor() {
  ace.config.set("basePath", "/ace");
  editor = ace.edit(byId("editor"), {
    // The colours are in editor.css, where they follow the page's theme.
    theme: { cssClass: "ace-clarkpy", cssText: "" },
    enableKeyboardAccessibility: true,
    textInputAriaLabel: "Grammar",
    showPrintMargin: false,
    showFoldWidgets: false,
    displayIndentGuides: false,
    behavioursEnabled: false,
    fontSize: 13,
    readOnly: true,
    scrollPastEnd: 0.5,
  });
  editor.renderer.setScrollMargin(6, 6);
  onOpen("editor", () => editor.resize(true));
}

export function newSession(path, text) {
  const session = ace.createEditSession(text, modeFor(path));
  // Word lists have a tab between their columns.
  const isList = /\.(tsv|txt)$/i.test(path);
  session.setOptions({ useWorker: false, wrap: true, newLineMode: "unix", useSoftTabs: !isList, tabSize: isList ? 8 : 2 });
  return session;
}

export function goToLine(line, column) {
  editor.resize(true);
  editor.gotoLine(line, (column ?? 1) - 1, false);
  editor.scrollToLine(line - 1, true, false);
}

/** Marks `{fault, type}` pairs in the gutter, and underlines each from its column to the end of that word. */
export function markFaults(session, marks) {
  const { Range } = ace.require("ace/range");
  session.faultMarkers?.forEach((marker) => session.removeMarker(marker));
  const placed = marks.map((mark) => ({ ...mark, row: Math.min(mark.fault.line, session.getLength()) - 1 }));
  session.setAnnotations(placed.map(({ row, type, fault }) => ({ row, type, text: fault.message })));
  session.faultMarkers = placed.map(({ row, type, fault }) => {
    const line = session.getLine(row);
    // The server counts characters, and the editor UTF-16 units.
    const from = Math.max(0, Math.min([...line].slice(0, (fault.column ?? 1) - 1).join("").length, line.length - 1));
    const length = fault.column ? line.slice(from).match(/^\s*\S*/)[0].length : line.length;
    return session.addMarker(new Range(row, from, row, from + Math.max(length, 1)), `${type}-mark`, "text");
  });
}
