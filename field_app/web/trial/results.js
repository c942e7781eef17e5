// What a check or a step found. `found` goes into the report, so it holds nothing private.
// `advice` is only shown: a sentence, or a list of things to do in order.
import { element } from "../photo.js";

const MARKS = { passed: "Ready", lacking: "Look at this", noted: "Note", skipped: "Skipped" };

const marked = (mark) => (found, advice = "") => ({ mark, found, advice });
export const [passed, lacking, noted, skipped] = Object.keys(MARKS).map(marked);

export const paragraph = (words) => element("p", {}, words);
export const inOrder = (things) => element("ol", {}, ...things.map((words) => element("li", {}, words)));
export const button = (label, onclick, className = "") => element("button", { onclick, className }, label);

export function resultShown(title, result) {
  if (!result) return [element("h3", {}, title)];
  const { mark, found, advice } = result;
  const heading = element("h3", {}, title, " ", element("span", { className: mark }, MARKS[mark]));
  return Array.isArray(advice) ? [heading, paragraph(found), inOrder(advice)] : [heading, paragraph(`${found} ${advice}`)];
}

export const resultLine = (title, { mark, found }) => `${title}: ${MARKS[mark]}. ${found}`.trim();
