// The first code to run. It offers the pad, fetches the app, and gives way to it.
import { ASSEMBLED, Outdated, download, obtain, pause } from "./download.js";
import { offerPad, part } from "./pad.js";

const PAD_AFTER_MS = 3000;
const TAKE_OVER_MS = 10_000;
const STUCK_MS = 40_000;
const WORKER_PATIENCE_MS = 90_000;
const settings = JSON.parse(part("settings").textContent);

// With site data blocked, even reading sessionStorage throws.
const inMemory = {};
function tabMemory(key, value) {
  if (value !== undefined) inMemory[key] = value;
  try {
    if (value !== undefined) sessionStorage.setItem(key, value);
    return sessionStorage.getItem(key) ?? "";
  } catch {
    return inMemory[key] ?? "";
  }
}

// A link's secret leaves the address bar at once, and waits here until Python has stored it.
function takeLink() {
  if (location.hash.length < 2) return tabMemory("link");
  const link = tabMemory("link", location.href);
  history.replaceState(history.state, "", location.pathname);
  return link;
}

// Chosen here and not by Flutter, since only that renderer's files are fetched and kept.
function chooseRenderer() {
  const garbageCollectedWasm = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 95, 1, 120, 0];
  const fast =
    navigator.vendor === "Google Inc." &&
    "ImageDecoder" in window &&
    "v8BreakIterator" in Intl &&
    WebAssembly.validate(new Uint8Array(garbageCollectedWasm)) &&
    document.createElement("canvas").getContext("webgl2");
  return fast ? "skwasm" : "canvaskit";
}

let hasFailed = false;
const tellProgress = (text) => hasFailed || !part("splash") || (part("splash-text").textContent = text);

function fail(reason) {
  console.error(reason);
  if (!part("splash")) return;
  tellProgress(
    reason instanceof Outdated
      ? "The server has a newer version of the app. Anything recorded on this device is still here."
      : "The full app could not start. It needs a current browser. Anything recorded on this device is still here.",
  );
  hasFailed = true;
  globalThis.caches?.delete(settings.snapshots);
  Object.assign(part("splash-retry"), { hidden: false, onclick: () => location.reload() });
  showPad();
}

let pad = null;
const showPad = () => (pad ??= offerPad(takeLink(), settings.pad).catch(console.error));

async function drawn() {
  pad ??= Promise.resolve();
  tellProgress("The full app is ready. It opens when you have finished this patient.");
  await (await pad)?.();
  part("splash")?.remove();
}

// The pad finishes its patient first, and an app that has opened runs on.
async function startAgain() {
  await (await pad)?.();
  if (part("splash")) location.reload();
}

// A release that has come whole is taken up now, before anything can be half entered.
// Chromium may never deliver a file that is asked for during the change, so the app waits for it.
async function takeWaitingRelease() {
  const waiting = (await navigator.serviceWorker.getRegistration())?.waiting;
  if (!waiting) return;
  const declined = new Promise((resolve) => (navigator.serviceWorker.onmessage = resolve));
  navigator.serviceWorker.oncontrollerchange = startAgain;
  waiting.postMessage("take over");
  if (!(await Promise.race([declined, pause(TAKE_OVER_MS)]))) setTimeout(startAgain, STUCK_MS);
}

const renderer = chooseRenderer();
const total = (sizes) => Object.values(sizes).reduce((sum, size) => sum + size, 0);
const waitsForSignal = () => tellProgress("The full app is waiting for a signal.");
const keepForOffline = () => navigator.serviceWorker?.register(`service-worker.js?renderer=${renderer}`);

async function launch() {
  const site = obtain("site.json", waitsForSignal).then(async (blob) => JSON.parse(await blob.text()));
  const flutter = import(`./${settings.runtime}flutter.js`);
  globalThis.firstwave = { settings, renderer, site, flutter, tabMemory, takeLink, fail, drawn };
  await import(`./${settings.app}page.js`);
}

async function firstVisit() {
  const needed = { ...settings.needed, ...settings.renderers[renderer] };
  const bar = Object.assign(part("download"), { max: total(needed) + total(settings.later), value: 0, hidden: false });
  const progress = (bytes) => {
    bar.value = Math.max(bar.value, bytes);
    tellProgress(`The full app is loading: ${Math.floor((100 * bar.value) / total(needed))}%.`);
  };
  const begin = () => (tellProgress("Starting the full app."), launch().catch(fail));
  const needsWorker = await download(needed, progress, waitsForSignal);
  if (needsWorker) tellProgress("The full app is loading its last parts.");
  else begin();
  await download(settings.later, (bytes) => (bar.value = total(needed) + bytes), () => {});
  // The large files are all here by now, but a drop can still fail one of the worker's own.
  const isKept = async () => !navigator.serviceWorker || (await keepForOffline().catch(() => null))?.active;
  const kept = (async () => {
    for (let tries = 1; !(await isKept()); tries++) await pause(Math.min(tries * 250, 5000));
    for (let tries = 0; tries < 20 && !navigator.serviceWorker?.controller; tries++) await pause(250);
  })();
  if (needsWorker) {
    // Where the worker can never be installed, the app must still be tried.
    await Promise.race([kept, pause(WORKER_PATIENCE_MS)]);
    begin();
  }
  await kept;
  globalThis.caches?.delete(ASSEMBLED).catch(() => {});
  bar.remove();
}

takeLink();
navigator.storage?.persist?.();
// Once the app runs, it takes links itself and clears the fragment before this is told.
addEventListener("hashchange", () => location.hash.length > 1 && location.reload());
if (navigator.serviceWorker?.controller) {
  setTimeout(showPad, PAD_AFTER_MS);
  takeWaitingRelease().then(launch).catch(fail);
  keepForOffline().catch(() => {});
} else {
  showPad();
  firstVisit().catch(fail);
}
