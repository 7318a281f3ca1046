// Calls the server, with the token of this launch.

const given = new URLSearchParams(location.hash.slice(1)).get("token");
if (given) {
  sessionStorage.setItem("token", given);
  history.replaceState(null, "", location.pathname);
}
// A new launch on the same port changes only the fragment, which loads no page.
addEventListener("hashchange", () => location.hash.includes("token=") && location.reload());

export const place = ({ file, line, column }) => [file, line, column].filter(Boolean).join(":");
export const wording = (fault) => [fault.message, fault.hint].filter(Boolean).join("\n");

export class Refusal extends Error {
  constructor(status, fault) {
    super([place(fault), wording(fault)].filter(Boolean).join(": "));
    this.fault = fault;
    this.isConflict = status === 409;
  }
}

export async function call(route, request = {}) {
  let response;
  try {
    response = await fetch(`/api/${route}`, {
      method: "POST",
      headers: { Authorization: `Bearer ${sessionStorage.getItem("token")}`, "Content-Type": "application/json" },
      body: JSON.stringify(request),
    });
  } catch {
    const hint = "Copy any unsaved edits, and start clarkpy workbench again.";
    throw new Refusal(0, { message: "The workbench has stopped.", hint });
  }
  if (response.ok) return response.json();
  const answer = await response.json().catch(() => ({}));
  throw new Refusal(response.status, answer.error ?? { message: `The workbench answered: ${response.statusText}` });
}
