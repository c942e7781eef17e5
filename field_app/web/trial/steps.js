// Leads through the steps, one open at a time, and keeps what each found.
//
// A step has a `title`, and `begin(stage)`. One that waits across a restart has `resume(stage, wait)` too.
// Once a step is left, its stage does nothing more.
import { element } from "../photo.js";
import { button, resultShown, skipped } from "./results.js";
import { keepProgress, keptProgress } from "./stored.js";

const DOUBLE_TAP_MS = 350;

// Its second half would land on whatever the first put there, such as "Yes, I heard it".
function ignoreDoubleTaps(list) {
  let tappedAt = -Infinity;
  function sift(event) {
    if (event.timeStamp - tappedAt >= DOUBLE_TAP_MS) return (tappedAt = event.timeStamp);
    event.preventDefault();
    event.stopPropagation();
  }
  list.addEventListener("click", sift, true);
}

// `occasion` gives the day and version to note beside a result.
export function guide(list, steps, occasion, onChange) {
  let progress = keptProgress();
  let leaving = new AbortController();
  let openRow = null;
  const rows = new Map(steps.map((step) => [step, element("li", { tabIndex: -1 })]));
  const numbered = (step) => `${steps.indexOf(step) + 1}. ${step.title}`;
  const toDo = (after = -1) => steps.slice(after + 1).find(({ title }) => !progress.results[title]);

  function drawClosed(step) {
    const result = progress.results[step.title];
    const redo = button(result ? "Do it again" : "Do it now", () => (open(step), reveal()), "quiet");
    redo.setAttribute("aria-label", `${redo.textContent}: ${step.title}`);
    rows.get(step).className = "";
    rows.get(step).replaceChildren(...resultShown(numbered(step), result), redo);
  }

  function finish(step, result) {
    progress.results[step.title] = { occasion: occasion(), ...result };
    delete progress.waits[step.title];
    keepProgress(progress);
    open(toDo(steps.indexOf(step)));
    reveal(rows.get(step));
  }

  function stageFor(step, { signal }) {
    const whileOpen = (act) => (...given) => !signal.aborted && act(...given);
    // To give up on a second try keeps what the first found.
    const earlier = progress.results[step.title];
    const isRedone = earlier && earlier.mark !== "skipped";
    const skip = () => finish(step, isRedone ? earlier : skipped(""));
    return {
      show: whileOpen((...parts) => {
        const hadFocus = openRow.contains(document.activeElement);
        openRow.replaceChildren(...resultShown(numbered(step)), ...parts, button(isRedone ? "Keep the last result" : "Skip this step", skip, "quiet"));
        if (hadFocus) reveal();
      }),
      finish: whileOpen((result) => finish(step, result)),
      wait: whileOpen((wait) => ((progress.waits[step.title] = wait), keepProgress(progress))),
      onLeave: (undo) => (signal.aborted ? undo() : signal.addEventListener("abort", undo)),
      changed: () => onChange(progress.results, { affectsChecks: true }),
    };
  }

  function open(step) {
    leaving.abort();
    leaving = new AbortController();
    steps.forEach(drawClosed);
    onChange(progress.results, {});
    openRow = rows.get(step);
    if (!step) return;
    openRow.className = "open";
    const [stage, wait] = [stageFor(step, leaving), progress.waits[step.title]];
    if (wait) step.resume(stage, wait);
    else step.begin(stage);
  }

  function reveal(row = openRow ?? list.firstChild) {
    row.focus({ preventScroll: true });
    row.scrollIntoView();
  }

  function clear() {
    progress = { results: {}, waits: {} };
    keepProgress(progress);
    open(steps[0]);
    reveal();
  }

  ignoreDoubleTaps(list);
  list.replaceChildren(...rows.values());
  const waiting = steps.find(({ title }) => progress.waits[title]);
  open(waiting ?? toDo());
  return { reveal, clear, resumed: rows.get(waiting) };
}
