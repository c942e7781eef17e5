// The step that reads how long the app last took to start, and times the device's storage.
import { button, lacking, noted, paragraph, passed } from "./results.js";
import { lastStart, writeTimesMs } from "./stored.js";

const WRITES = 21;
const FIRST_TAP_MS_MAX = 5000;
const APP_MS_MAX = 15_000;
const WRITE_MS_MAX = 200;

const inSeconds = (ms) => `${(ms / 1000).toFixed(1)} s`;

function speedOf(start, writesMs) {
  const [usual, slowest] = [writesMs[(WRITES - 1) / 2], writesMs[WRITES - 1]].map(Math.round);
  const writes = `A save takes ${usual} ms, and at worst ${slowest} ms.`;
  const slow = "Close other apps, turn any battery saver off, and do the restart and this step again.";
  if (!start) return usual > WRITE_MS_MAX ? lacking(writes, slow) : noted(`No start has been timed. ${writes}`, "Open Firstwave once, and do this step again.");
  const { padMs, appMs, wasOffline, wasNewSession } = start;
  const kind = `${wasNewSession ? "start" : "reload"} ${wasOffline ? "offline" : "with a signal"}`;
  const found = `Last ${kind}: ${padMs == null ? "" : `first keys in ${inSeconds(padMs)}, `}full app in ${inSeconds(appMs)}. ${writes}`;
  // Only a triage phone shows the keys.
  if ((padMs ?? 0) <= FIRST_TAP_MS_MAX && appMs <= APP_MS_MAX && usual <= WRITE_MS_MAX) return passed(found);
  return lacking(found, wasOffline ? slow : `That start may include the download. ${slow}`);
}

function trySpeed(stage) {
  function measure() {
    stage.show(paragraph("Measuring."));
    writeTimesMs(WRITES).then(
      (times) => stage.finish(speedOf(lastStart(), times.sort((a, b) => a - b))),
      (error) => stage.finish(lacking(`Nothing could be saved (${error?.name}).`, "Allow this site to keep data.")),
    );
  }
  stage.show(paragraph("This reads how long Firstwave last took to start, and times some saves."), button("Measure the speed", measure));
}

export const speedStep = { title: "Speed", begin: trySpeed };
