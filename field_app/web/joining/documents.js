// A scanner that types gives a license or a contact card line by line, into whatever has the focus.
// From its first line until the keys pause, nothing else hears them. `not_tags.py` has the rules.
import { cleanTag, notTagIn } from "./tags.js";

// No person types a whole line this fast, on average.
const SCANNED_KEY_MS = 50;
const KEYS_PAUSE_MS = 1000;

// The page then hears all of it as one "document" event.
export function keepOutDocuments(words) {
  let [typed, firstMs, lastMs, over] = ["", 0, -Infinity, null];
  const finish = () => {
    clearTimeout(over);
    if (over) dispatchEvent(new CustomEvent("document", { detail: typed }));
    [typed, over] = ["", null];
  };
  const beginsDocument = () => {
    const other = notTagIn(cleanTag(typed, words), words);
    return other && (!other.couldBeTyped || lastMs - firstMs < typed.length * SCANNED_KEY_MS);
  };
  const pressed = (event) => {
    if (!over && event.timeStamp - lastMs > KEYS_PAUSE_MS) typed = "";
    lastMs = event.timeStamp;
    if (!typed) firstMs = lastMs;
    const isEnd = ["Enter", "Tab"].includes(event.key);
    const begins = !over && isEnd && beginsDocument();
    if (begins) takeBack(event.target, typed);
    if (begins || over) {
      event.preventDefault();
      event.stopImmediatePropagation();
      clearTimeout(over);
      over = setTimeout(finish, KEYS_PAUSE_MS);
    }
    if (isEnd) typed = over ? `${typed}\n` : "";
    else if (event.key?.length === 1 && !event.ctrlKey && !event.metaKey) typed += event.key;
  };
  addEventListener("keydown", pressed, true);
  addEventListener("pointerdown", finish, true);
}

function takeBack(field, line) {
  if (!field.matches?.("input, textarea")) return;
  const end = field.selectionEnd ?? field.value.length;
  if (!field.value.slice(0, end).toUpperCase().endsWith(line.toUpperCase())) return;
  field.value = field.value.slice(0, end - line.length) + field.value.slice(end);
  field.dispatchEvent(new Event("input", { bubbles: true }));
}
