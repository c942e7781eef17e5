// The step that restarts with no signal. It passes only on what the app's page wrote as it started.
import { isInstalled, isIos } from "../browser.js";
import { element } from "../photo.js";
import { NOT_KEPT_YET, checkApp } from "./checks.js";
import { button, inOrder, lacking, paragraph, passed } from "./results.js";
import { lastStart } from "./stored.js";

const SIGNAL_BACK = "Turn airplane mode off again.";
const COME_BACK = "Tap Check this device, which in an incident is under Menu.";

function stepsToRestart() {
  // An icon on iOS would open other storage than this tab's.
  const tab = isIos() ? "Open the browser again, and Firstwave in it." : "Open Firstwave again: from its icon if it has one, or else in the browser.";
  return [
    "Turn airplane mode on, and Wi-Fi off.",
    isInstalled() ? "Close Firstwave: swipe it away from the open apps." : "Close this tab, and then the browser: swipe it away from the open apps.",
    isInstalled() ? "Open Firstwave from its icon." : tab,
    `${COME_BACK} The trial goes on from here.`,
  ];
}

// `before` tells the last start from a later one without trusting the clock.
function awaitRestart(stage, { before }) {
  function look() {
    const start = lastStart();
    const isNew = start && start.at !== before;
    if (isNew && start.wasOffline && start.wasNewSession) return stage.finish(passed("Opened afresh with no signal.", SIGNAL_BACK));
    const why = start?.wasOffline ? "it was only reloaded, and not closed" : "the server still answered";
    stage.show(
      ...(isNew ? [paragraph(`Not shown yet: when Firstwave last started, ${why}. Try once more.`)] : []),
      inOrder(stepsToRestart()),
      button("It did not open", () => stage.finish(lacking("Did not open with no signal.", SIGNAL_BACK)), "quiet"),
    );
  }
  // The app may start in another tab, or this page may come back from the history.
  for (const name of ["storage", "pageshow"]) {
    addEventListener(name, look);
    stage.onLeave(() => removeEventListener(name, look));
  }
  look();
}

function fetchAppFirst(stage) {
  stage.show(
    paragraph("Firstwave is not on this device yet. Your results so far are kept."),
    inOrder([NOT_KEPT_YET.advice, COME_BACK]),
    element("a", { className: "button", href: "./" }, "Open Firstwave"),
  );
}

function tryRestart(stage) {
  async function begin() {
    const app = await checkApp().catch(() => lacking("The browser refuses to keep it."));
    if (app === NOT_KEPT_YET) return fetchAppFirst(stage);
    if (app.mark !== "passed") return stage.finish(lacking(`The app is not on this device. ${app.found}`, app.advice));
    const wait = { before: lastStart()?.at ?? null };
    if (stage.wait(wait)) awaitRestart(stage, wait);
    else stage.finish(lacking("The browser keeps nothing across a restart.", "Allow this site to keep data."));
  }
  stage.show(paragraph("You will close Firstwave and open it with no signal. Your results so far are kept."), button("Begin the restart", begin));
}

export const restartStep = { title: "Restart offline", begin: tryRestart, resume: awaitRestart };
