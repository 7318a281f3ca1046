// Browses the type hierarchy of the cascade's XTDL grammars.
import { byId, fill, hint, link, make, offer, show, table } from "./dom.js";
import { isOpen, onOpen } from "./layout.js";
import { call } from "./server.js";
import { grammar, on } from "./state.js";

let hierarchies = [];
let types = new Map();
let chosen = null;

const subtypes = (name) => [...types.values()].filter((type) => type.parents.includes(name));
const typeLink = (name) => (types.has(name) ? link(name, () => describe(name)) : name);
const row = (names) => names.map((name, index) => [index > 0 && ", ", typeLink(name)]);

function describe(name) {
  chosen = name;
  const type = types.get(name);
  if (!type) return fill(byId("type"), types.size > 0 && hint("Choose a type to see its features."));
  const below = subtypes(name).map((subtype) => subtype.name);
  const features = type.features.map(({ name, value, own }) => [make("code", name), typeLink(value), make("span.hint", !own && "inherited")]);
  fill(
    byId("type"),
    make("h2", name),
    type.parents.length > 0 && make("p", "A kind of ", row(type.parents)),
    features.length ? table("plain", ["Feature", "Holds", ""], features) : hint("It has no features."),
    below.length > 0 && [make("h3", "Subtypes"), make("p", row(below))],
  );
}

/** A branch is filled when it is opened: with several supertypes, the whole tree can be far larger than the hierarchy. */
function branch(type, depth) {
  const below = subtypes(type.name);
  if (!below.length) return make("div.leaf", typeLink(type.name));
  const inner = make("div");
  const ontoggle = () => inner.hasChildNodes() || fill(inner, below.map((subtype) => branch(subtype, depth + 1)));
  const summary = make("summary", { onclick: () => describe(type.name) }, type.name, " ", make("span.hint", below.length));
  return make("details", { open: depth === 0 || (depth < 3 && type.features.length + below.length < 6) || type.name === "sign", ontoggle }, summary, inner);
}

function tree() {
  types = new Map(hierarchies[byId("hierarchy").value]?.types.map((type) => [type.name, type]));
  describe(chosen);
  if (!types.size) return hint("This cascade has no typed grammar. Types belong to the .xtdl and .mice notations.");
  const wanted = byId("type-filter").value.trim().toLowerCase();
  const tops = [...types.values()].filter((type) =>
    wanted ? type.name.toLowerCase().includes(wanted) : !type.parents.some((parent) => types.has(parent)));
  return tops.length ? tops.map((type) => branch(type, wanted ? Infinity : 0)) : hint("No type has that name.");
}

function load() {
  if (!isOpen("types")) return;
  show(byId("types"), async () => {
    ({ hierarchies } = await call("types", grammar()));
    offer(byId("hierarchy"), hierarchies.map(({ file }, index) => [String(index), file]));
    byId("hierarchy").hidden = hierarchies.length < 2;
    return tree();
  });
}

export function startTypes() {
  on("outline", load);
  onOpen("types", load);
  for (const control of ["type-filter", "hierarchy"]) byId(control).addEventListener("input", () => fill(byId("types"), tree()));
}
