// The first code to run. It offers the pad, fetches the app, and gives way to it.
import { givingUpAfter, isInsideAnotherApp } from "../browser.js";
import { makeCover } from "./cover.js";
import { keepOutDocuments } from "./documents.js";
import { ASSEMBLED, download, obtain, pause } from "./download.js";
import { rememberKeys } from "./keys.js";
import { deviceMemory, tabMemory } from "./memory.js";
import { part } from "./pad.js";
import { sendWhenUnseen, sendsUnseen } from "./unseen.js";

const WORKER_PATIENCE_MS = 90_000;
const PAD_FIRST_MS = 300;
const HEALTH_PATIENCE_MS = 4000;
const settings = JSON.parse(part("settings").textContent);

// A link's secret leaves the address bar at once, and waits here until Python has stored it.
function takeLink() {
  if (location.hash.length < 2) return tabMemory("link");
  const link = tabMemory("link", location.href);
  // It is offered again, to be opened in a browser.
  if (isInsideAnotherApp()) tabMemory("arrived by", link);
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

const cover = makeCover(settings, takeLink);
const { tellProgress, fail } = cover;
const wasRestarted = Boolean(tabMemory("was restarted"));
tabMemory("was restarted", "");

// For the check of a device, which cannot see a start for itself.
async function noteStart(padMs) {
  const [appMs, wasNewSession] = [performance.now(), !tabMemory("has started")];
  tabMemory("has started", "yes");
  const note = (wasOffline) =>
    deviceMemory("firstwave start", JSON.stringify({ at: Date.now(), padMs, appMs, wasOffline, wasNewSession }));
  const reply = await fetch("api/v1/health", { signal: givingUpAfter(HEALTH_PATIENCE_MS) }).catch(() => null);
  note(!reply?.ok);
}

let renderer;
let padMs = null;
const total = (sizes) => Object.values(sizes).reduce((sum, size) => sum + size, 0);
const waitsForSignal = () => tellProgress("The full app is waiting for a signal.");
const keepForOffline = () => navigator.serviceWorker?.register(`service-worker.js?renderer=${renderer}`);

// Python is the slowest to start, so it starts first.
function startPython() {
  const at = (path) => new URL(path, document.baseURI).href;
  const worker = new Worker(at(`${settings.app}worker.js`), { type: "module" });
  worker.onerror = (event) => cover.doubt(event.message);
  worker.postMessage({
    kind: "load",
    pyodide: at(`${settings.runtime}pyodide/`),
    archive: at(`${settings.app}python.zip`),
    snapshots: settings.snapshots,
    maxTouchPoints: navigator.maxTouchPoints,
  });
  cover.app.end = () => worker.terminate();
  return worker;
}

async function launch() {
  const worker = startPython();
  // The keys come before the choice of a renderer, which holds up the page.
  await padShown;
  renderer ??= chooseRenderer();
  const site = obtain("site.json", waitsForSignal).then(async (blob) => JSON.parse(await blob.text()));
  const flutter = import(`./${settings.runtime}flutter.js`);
  const drawn = () => (cover.drawn(), noteStart(padMs));
  const memory = { tabMemory, takeLink, rememberKeys, wasRestarted };
  globalThis.firstwave = { settings, renderer, site, flutter, worker, cover, drawn, sendsUnseen, ...memory };
  await import(`./${settings.app}page.js`);
}

async function firstVisit() {
  await padShown;
  renderer = chooseRenderer();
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
keepOutDocuments(settings.pad);
navigator.storage?.persist?.();
// Once the app runs, it takes links itself and clears the fragment before this is told.
addEventListener("hashchange", () => location.hash.length > 1 && location.reload());
sendWhenUnseen();
const padOffered = cover.show(wasRestarted && "The app stopped and was restarted. Check your last entry.");
padOffered.then(() => part("pad").hidden || (padMs = performance.now()));
const padShown = Promise.race([padOffered, pause(PAD_FIRST_MS)]);
if (navigator.serviceWorker?.controller) launch().then(() => keepForOffline().catch(() => {}), fail);
else firstVisit().catch(fail);
