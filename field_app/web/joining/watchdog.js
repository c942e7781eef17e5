// Python beats every two seconds. A worker that hangs, or is killed, says nothing at all.
import { tabMemory } from "./memory.js";

// In seconds that the page was in view and awake, so that sleep counts for nothing.
const COVER_AFTER_S = 8;
const RESTART_AFTER_S = 20;
// A first start compiles the whole app, which a slow phone may need a minute for.
const START_WITHIN_S = 120;
const FILE_WITHIN_S = 300;
const WELL_AFTER_BEATS = 30;
// A slow phone gets twice as long each time. After these, a person must ask.
const RESTARTS_MAX = 3;

const restarts = () => Number(tabMemory("restarts"));

// Whether one more may be made unasked. It is then counted.
export const takeRestart = () => restarts() < RESTARTS_MAX && Boolean(tabMemory("restarts", String(restarts() + 1)));

// `onSilent` is told whether the app is making a file, which can take long and cannot be paused.
export function watchPython({ onSilent, onBack, onLost }) {
  let [silentS, beats, files, isSilent] = [0, 0, 0, false];
  const patienceS = () => (files ? FILE_WITHIN_S : (beats ? RESTART_AFTER_S : START_WITHIN_S) * 2 ** restarts());

  const timer = setInterval(() => {
    silentS = document.hidden ? 0 : silentS + 1;
    if (beats && !isSilent && silentS >= COVER_AFTER_S) {
      isSilent = true;
      onSilent(files > 0);
    }
    if (silentS >= patienceS()) onLost();
  }, 1000);

  return {
    beat() {
      silentS = 0;
      if (++beats === WELL_AFTER_BEATS) tabMemory("restarts", "");
      if (isSilent) onBack();
      isSilent = false;
    },
    busy: (isBusy) => (files += isBusy ? 1 : -1),
    stop: () => clearInterval(timer),
  };
}
