// A scanner that types gives a license or a contact card line by line, into whatever has the focus.
// From its first line until the keys pause, nothing else hears them. `not_tags.py` has the rules.
import { cleanTag, notTagIn } from "./tags.js";

// No person types a whole line this fast.
const SCANNED_KEYS_GAP_MS = 100;
const DOCUMENT_OVER_MS = 400;

// The page then hears all of it as one "document" event.
export function keepOutDocuments(words) {
  let [typed, lastMs, over] = ["", -Infinity, null];
  const tell = () => {
    dispatchEvent(new CustomEvent("document", { detail: typed }));
    [typed, over] = ["", null];
  };
  const pressed = (event) => {
    if (!over && event.timeStamp - lastMs > SCANNED_KEYS_GAP_MS) typed = "";
    lastMs = event.timeStamp;
    const isEnd = ["Enter", "Tab"].includes(event.key);
    const begins = !over && isEnd && notTagIn(cleanTag(typed, words), words);
    if (begins) takeBack(event.target, typed);
    if (begins || over) {
      event.preventDefault();
      event.stopImmediatePropagation();
      clearTimeout(over);
      over = setTimeout(tell, DOCUMENT_OVER_MS);
    }
    if (isEnd) typed = over ? `${typed}\n` : "";
    else if (event.key.length === 1 && !event.ctrlKey && !event.metaKey) typed += event.key;
  };
  addEventListener("keydown", pressed, true);
}

function takeBack(field, line) {
  if (!field.matches?.("input, textarea")) return;
  const end = field.selectionEnd ?? field.value.length;
  if (!field.value.slice(0, end).toUpperCase().endsWith(line.toUpperCase())) return;
  field.value = field.value.slice(0, end - line.length) + field.value.slice(end);
  field.dispatchEvent(new Event("input", { bubbles: true }));
}
