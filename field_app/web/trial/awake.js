// The step that holds a wake lock for longer than a phone's shortest screen timeout.
import { element } from "../photo.js";
import { button, inOrder, lacking, paragraph, passed } from "./results.js";

const UNTOUCHED_S = 45;
const LONGER_TIMEOUT = "While on duty, set the screen's timeout to its longest.";

function countDown(stage, lock) {
  const count = element("p", { className: "count" }, UNTOUCHED_S);
  const began = performance.now();
  let touched = began;
  const sinceS = (ms) => Math.floor((performance.now() - ms) / 1000);
  const lost = () => stage.finish(lacking(`The screen went off, or the browser stopped keeping it on, after ${sinceS(began)} s.`, LONGER_TIMEOUT));
  // A touch keeps a screen on by itself, so the count starts over.
  const touch = () => (touched = performance.now());
  const ticking = setInterval(() => {
    count.textContent = UNTOUCHED_S - sinceS(touched);
    if (lock.released || document.hidden) lost();
    else if (sinceS(touched) >= UNTOUCHED_S) stage.finish(passed(`Stayed on for ${UNTOUCHED_S} s untouched.`, "You can set the screen's timeout back."));
  }, 250);
  lock.onrelease = lost;
  addEventListener("pointerdown", touch);
  stage.onLeave(() => {
    clearInterval(ticking);
    removeEventListener("pointerdown", touch);
    lock.release();
  });
  stage.show(paragraph("Put the device down, and do not touch it."), count);
}

function tryWakeLock(stage) {
  // WebKit grants the first lock only within a tap.
  function hold() {
    if (!navigator.wakeLock) return stage.finish(lacking(`This browser cannot keep the screen on${isSecureContext ? "" : " without HTTPS"}.`, LONGER_TIMEOUT));
    stage.show(paragraph("Asking the browser."));
    navigator.wakeLock.request("screen").then(
      (lock) => countDown(stage, lock),
      () => stage.finish(lacking("The browser refused to keep the screen on.", "Turn any battery saver off, and try again.")),
    );
  }
  const toDo = ["In the device's settings, set Auto-Lock or Screen timeout to 30 seconds.", `Come back, tap below, and leave it for ${UNTOUCHED_S} seconds.`];
  stage.show(inOrder(toDo), button("Keep the screen on", hold));
}

export const awakeStep = { title: "Screen stays on", begin: tryWakeLock };
