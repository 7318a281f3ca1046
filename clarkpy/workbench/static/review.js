// Accepts, rejects or retypes an annotation, in the document's file.
import { button, make, offer, say } from "./dom.js";
import { named } from "./project.js";
import { call } from "./server.js";
import { refresh, state } from "./state.js";

const DONE = { accept: "Accepted", reject: "Rejected", retype: "Retyped", withdraw: "Rejection withdrawn" };

async function decide(controls, phrase, decision, type) {
  controls.disabled = true;
  // The decision is about what is on the screen, even if the grammar has been edited since.
  const { previewed, preview } = state;
  try {
    await call("review", { ...previewed, version: preview.version, id: phrase.id, decision, type });
    say(`${DONE[decision]}, and saved in ${previewed.document}.`);
  } catch (error) {
    say(error.isConflict ? `Not saved: ${previewed.document} changed on disk. It has been read again.` : error.message, true);
  }
  await refresh();
}

export function reviewControls(phrase) {
  if (state.document === null || phrase.working) return null;
  const title = `A decision is saved in the document at once, as the work of ${state.project.resp}`;
  const controls = make("fieldset.review", { title, "aria-label": "Review" });
  const action = (label, decision, key) => button(label, () => decide(controls, phrase, decision), { "data-key": key });
  if (phrase.origin === "rejected") {
    controls.append(action("Withdraw the rejection", "withdraw"));
    return controls;
  }
  // Arrow keys change a closed menu's value, so the choice alone must not write to the file.
  const types = make("select", { "aria-label": "New type", "data-key": "t" });
  offer(types, named([...new Set([phrase.label, ...state.project.types])]), phrase.label);
  const retype = button("Retype", () => decide(controls, phrase, "retype", types.value), { disabled: true });
  types.addEventListener("change", () => (retype.disabled = types.value === phrase.label));
  if (phrase.origin === "cascade") controls.append(action("Accept", "accept", "a"));
  controls.append(action("Reject", "reject", "r"), types, retype);
  return controls;
}
