// The report as plain text, and copying it.
import { isInstalled } from "../browser.js";
import { resultLine } from "./results.js";

// A step that was done on another day, or with another version, says so.
export function reportOf(occasion, checks, steps, results) {
  const stepLine = ({ title }) => {
    const result = results[title];
    if (!result) return `${title}: Not done.`;
    return resultLine(title, result) + (result.occasion === occasion ? "" : ` (${result.occasion})`);
  };
  return [
    `Device trial: ${occasion}`,
    navigator.userAgent,
    `${isInstalled() ? "Installed" : "In a tab"}, screen ${screen.width}x${screen.height}, ${navigator.maxTouchPoints ? "touch" : "no touch"}`,
    "",
    ...steps.map(stepLine),
    "",
    ...checks.map(({ title, result }) => (result ? resultLine(title, result) : `${title}: Still checking.`)),
  ].join("\n");
}

function copySelected(field) {
  field.focus({ preventScroll: true });
  field.setSelectionRange(0, field.value.length);
  return document.execCommand("copy");
}

// Safari copies only within a tap's handler, so nothing may be awaited first.
// Plain HTTP has no `navigator.clipboard`. After a refusal, the text is left selected.
export async function copyFrom(field) {
  if (!navigator.clipboard) return copySelected(field);
  return navigator.clipboard.writeText(field.value).then(() => true, () => copySelected(field));
}
