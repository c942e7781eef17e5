// The wake lock, the size of text, and Back.
import { isIos } from "./browser.js";

// Returns the function by which Python says whether the screen should stay on.
export function makeWakeLock(tellMaySleep) {
  let [isWanted, lock] = [false, null];
  function apply() {
    if (isWanted && !document.hidden) return (lock ??= ask());
    lock?.then((held) => held?.release());
    lock = null;
    tellMaySleep(false);
  }
  function ask() {
    const asked = (async () => navigator.wakeLock.request("screen"))().catch(() => null);
    asked.then((held) => {
      const lost = () => lock === asked && ((lock = null), tellMaySleep(!document.hidden));
      if (!held) return lost();
      held.onrelease = lost;
      tellMaySleep(false);
    });
    return asked;
  }
  document.addEventListener("visibilitychange", apply);
  // WebKit grants the first only just after a tap.
  addEventListener("pointerup", () => isWanted && apply(), true);
  return (text) => ((isWanted = Boolean(text)), apply());
}

const IOS_BODY_PX = 17;
const PERCENT_MAX = 200;

// iOS's Text Size reaches a page only through this font.
function systemPercent() {
  if (!isIos() || !CSS.supports("font", "-apple-system-body")) return "";
  const probe = document.documentElement.appendChild(document.createElement("span"));
  probe.style.font = "-apple-system-body";
  const percent = Math.round((100 * parseFloat(getComputedStyle(probe).fontSize)) / IOS_BODY_PX);
  probe.remove();
  return percent > 100 ? Math.min(percent, PERCENT_MAX) : "";
}

// Blank follows the device.
export function setTextSize(chosen) {
  const percent = chosen || systemPercent();
  document.documentElement.style.fontSize = percent && `${percent * 0.16}px`;
}

// Flutter scales its text by the root's font size, and Python must know by how much.
export const textScale = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;

// Each open sheet has an entry in the history, so that Back closes it and does not leave the app.
// Chrome skips every entry of a page that adds one with no tap since the last Back.
export function makeBack(tellBack) {
  let [entries, isReturning, canReturn] = [0, false, false];
  addEventListener("keydown", (event) => event.key === "Escape" && ((canReturn = false), tellBack()), true);
  return {
    hold(sheets) {
      for (canReturn = false; entries < Number(sheets); entries++) history.pushState(history.state, "");
    },
    undo() {
      if (canReturn) history.forward();
      [isReturning, canReturn] = [canReturn, false];
    },
    heard() {
      if (isReturning) entries++;
      else [entries, canReturn] = [Math.max(entries - 1, 0), true];
      if (!isReturning) tellBack();
      isReturning = false;
    },
  };
}
