// The files of the project, as choices for a menu.
import { state } from "./state.js";

export const named = (paths) => paths.map((path) => [path, path]);

export function cascadeChoices() {
  const { cascades, bundled, files, cascade } = state.project;
  const grammars = files.filter((file) => file.kind === "grammar" && !file.path.endsWith(".tdl")).map((file) => file.path);
  const unlisted = [cascade].filter((first) => first && ![...cascades, ...bundled, ...grammars].includes(first));
  return [["In this folder", named([...unlisted, ...cascades])], ["One grammar alone", named(grammars)], ["Bundled", named(bundled)]];
}

/** The documents, after the folders that hold them. Those with "gold" in their path come first. */
export function goldChoices() {
  const { documents } = state.project;
  const folders = new Set(documents.filter((path) => path.includes("/")).map((path) => path.replace(/[^/]*$/, "")));
  return named([...folders, ...documents].sort((one, other) => /gold/i.test(other) - /gold/i.test(one)));
}
