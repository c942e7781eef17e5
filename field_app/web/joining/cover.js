// The plain page that stands in front of the app while it starts, and whenever it stops answering.
import { OLDEST_BROWSERS, givingUpAfter } from "../browser.js";
import { Outdated, pause } from "./download.js";
import { tabMemory } from "./memory.js";
import { offerPad, part } from "./pad.js";
import { takeRestart, watchPython } from "./watchdog.js";

const PAD_WITHIN_MS = 2000;
const ASK_SERVER_MS = 5000;
const STILL_HERE = "Anything recorded on this device is still here.";
const UNSAVED = "the entries that it marked NOT SAVED";
const LAST_TAPS = "Your last taps may not be saved. These keys still record.";

export function makeCover(settings, takeLink) {
  const blank = part("splash").cloneNode(true);
  // `turn` ends a wait for a still moment that something later has overtaken.
  let [pad, watchdog, hasDrawn, hasPaused, isLost, turn] = [null, null, false, false, false, 0];
  const app = { end() {}, hearPad() {}, holdsUnsaved: false };
  let appsTag = tabMemory("tag");

  // While the pad is in front, its tag is the one that waits.
  function appAwaits(tag) {
    appsTag = tag;
    if (!pad) tabMemory("tag", tag);
  }

  const say = (text) => part("splash") && (part("splash-text").textContent = text);
  const whatIsKept = () => (app.holdsUnsaved ? `Enter again ${UNSAVED}.` : STILL_HERE);
  const tellProgress = (text) => isLost || say(text);
  const offerRestart = (words) =>
    Object.assign(part("splash-retry"), { textContent: words, hidden: false, onclick: restartIfSafe });

  // Its words would go on saying "All sent" to a screen reader.
  const hideApp = (isHidden) => document.querySelectorAll("flutter-view").forEach((view) => (view.inert = isHidden));

  function show(notice) {
    if (!part("splash")) {
      document.body.append(blank.cloneNode(true));
      hideApp(true);
    }
    return (pad ??= offerPad(takeLink(), settings.pad, notice, (...news) => app.hearPad(...news)).catch(console.error));
  }

  async function giveWay() {
    const mine = ++turn;
    tellProgress("The full app is ready. It opens when you have finished this patient.");
    const shown = await pad;
    await shown?.stillMoment();
    if (mine !== turn || isLost) return;
    shown?.close(hasPaused);
    pad = null;
    appAwaits(appsTag);
    part("splash")?.remove();
    hideApp(false);
  }

  async function onSilent(isMakingFile) {
    turn++;
    hasPaused = true;
    show(isMakingFile ? "" : LAST_TAPS);
    say(
      isMakingFile
        ? "The app is busy with a file. Until that is done, it records and sends nothing."
        : "The app is not answering, and records and sends nothing. It restarts by itself.",
    );
    offerRestart("Restart now");
    // A worker that hangs in the middle of a write holds the storage until it is ended.
    const isOpen = await Promise.race([pad.then(() => true), pause(PAD_WITHIN_MS)]);
    if (!isOpen && !isMakingFile) onSilentTooLong();
  }

  // What storage refused is only in Python's memory, so a person decides.
  const onSilentTooLong = () => (app.holdsUnsaved ? say(`The app is not answering. A restart loses ${UNSAVED}.`) : onLost());

  function end(words) {
    isLost = true;
    watchdog?.stop();
    app.end();
    show(hasDrawn && LAST_TAPS);
    say(`${words} ${whatIsKept()}`);
    offerRestart("Try again");
  }

  // With no signal, a reload would lose what storage refused, and a page that no service worker keeps.
  const canRestart = async () =>
    !(await Promise.race([pad, pause(PAD_WITHIN_MS)]))?.holdsUnsaved() &&
    (navigator.serviceWorker?.controller ||
      (await fetch("./", { cache: "no-store", signal: givingUpAfter(ASK_SERVER_MS) }).catch(() => null))?.ok);

  async function restartIfSafe() {
    if (await canRestart()) location.reload();
    else say(`The full app cannot restart until there is a signal. ${whatIsKept()}`);
  }

  async function onLost() {
    if (isLost) return;
    if (!hasDrawn) globalThis.caches?.delete(settings.snapshots);
    if (!takeRestart()) return end("The full app keeps stopping.");
    end("The full app has stopped. It restarts when you have finished this patient.");
    const shown = await pad;
    while ((await shown?.stillMoment(), !(await canRestart()))) {
      say(`The full app has stopped, and cannot restart until there is a signal. ${whatIsKept()}`);
      part("splash-retry").hidden = true;
      await pause(ASK_SERVER_MS);
    }
    await shown?.stillMoment();
    if (hasDrawn) tabMemory("was restarted", "yes");
    location.reload();
  }

  function fail(reason) {
    console.error(reason);
    if (hasDrawn) return onLost();
    globalThis.caches?.delete(settings.snapshots);
    end(
      reason instanceof Outdated
        ? "The server has a newer version of the app."
        : `The full app could not start. It needs at least ${OLDEST_BROWSERS}. This page still records triage.`,
    );
  }

  return {
    app,
    appAwaits,
    show,
    tellProgress,
    fail,
    // A worker's stray error is no crash. If Python has died of it, the beats stop.
    doubt: (reason) => (hasDrawn ? console.error(reason) : fail(reason)),
    watch: () => (watchdog = watchPython({ onSilent, onBack: giveWay, onLost: onSilentTooLong })),
    drawn() {
      hasDrawn = true;
      giveWay();
    },
  };
}
