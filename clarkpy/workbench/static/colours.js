// The colour of each kind of annotation. The usual kinds have those of the HTML export.
import { make } from "./dom.js";

const KINDS = [
  [/^(PersNE|PER)$/, "350 85%"],
  [/^(LocNE|LOC)$/, "130 65%"],
  [/^(OrgNE|ORG)$/, "215 90%"],
  [/^(OtherNE|MISC)$/, "280 75%"],
  [/^(NE|NAME)$/, "0 0%"],
  [/^date$/i, "32 95%"],
  [/^time$/i, "50 95%"],
  [/^(measure|currency|MONEY)$/, "172 75%"],
  [/^percent$/i, "85 70%"],
  [/^(common|complex|NP)$/, "192 45%"],
  [/^(weak|num)$/, "25 35%"],
];

/** These hold most of a text's words, so they get a frame and no fill. */
export const isChunk = (label) => /^(common|complex|weak)$/.test(label);

export function coloured(element, label) {
  const hue = [...label].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)) % 359, 7);
  element.style.setProperty("--kind", KINDS.find(([pattern]) => pattern.test(label))?.[1] ?? `${hue} 70%`);
  return element;
}

export const chip = (label) => coloured(make("span.chip", label), label);
