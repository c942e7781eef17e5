// Starts Flutter and Python side by side, and does for Python what only a page can do.

import { alertRequests } from "./alerts.js";
import { takeFile, takePhoto } from "./photo.js";
import { makeScanner } from "./scanner.js";
import { allowSound, buzz, chime, siren } from "./sound.js";

// joining/start.js has set these out.
const { settings, renderer, site, flutter, tabMemory, takeLink, fail, drawn } = globalThis.firstwave;
const at = (path) => new URL(path, document.baseURI).href;
const runtime = at(settings.runtime);
const worker = new Worker(at(`${settings.app}worker.js`), { type: "module" });
const tell = (kind, text = "") => worker.postMessage({ kind, text });

let staysAwake = false;
let wakeLock = null;
async function applyWakeLock() {
  const earlier = wakeLock;
  const wanted = staysAwake && !document.hidden;
  wakeLock = wanted ? navigator.wakeLock?.request("screen").catch(() => null) : null;
  (await earlier)?.release();
}

// While a sheet is open, Back closes it and does not leave the app.
let holdsBack = false;
function holdBack() {
  if (!holdsBack) history.pushState(history.state, "");
  holdsBack = true;
}

// Flutter scales its text by the root's font size, and Python must know by how much.
const textScale = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
new MutationObserver(() => tell("text_scale", String(textScale()))).observe(
  document.documentElement,
  { attributeFilter: ["style"] },
);

function download(text) {
  const { name, type, base64 } = JSON.parse(text);
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function locate() {
  return new Promise((resolve) => {
    const found = ({ coords }) => resolve(`${coords.latitude} ${coords.longitude} ${coords.accuracy}`);
    const failed = (error) => resolve(error.code === error.PERMISSION_DENIED ? "refused" : "");
    navigator.geolocation.getCurrentPosition(found, failed, {
      enableHighAccuracy: true,
      timeout: 20_000,
    });
  });
}

// The second half of a double tap lands on whatever the first half put there.
const DOUBLE_TAP_MS = 350;
const DOUBLE_TAP_PX = 24;
let lastDown = null;
function pointerDown(event) {
  const again =
    lastDown &&
    event.timeStamp - lastDown.timeStamp < DOUBLE_TAP_MS &&
    Math.hypot(event.clientX - lastDown.clientX, event.clientY - lastDown.clientY) < DOUBLE_TAP_PX;
  lastDown = event;
  tell("touch", again ? "again" : "down");
}

let toFlutter = null;
let pythonIsReady;
const pythonReady = new Promise((resolve) => (pythonIsReady = resolve));
const requests = {
  ...alertRequests(tell),
  ready: () => pythonIsReady(),
  failed: fail,
  drawn,
  visit: (path) => location.assign(at(path)),
  link_stored: () => tabMemory("link", ""),
  remember: (text) => tabMemory("place", text),
  copy: (text) => navigator.clipboard?.writeText(text).catch(() => {}),
  hold_back: holdBack,
  download,
  scanner: makeScanner(runtime, tell),
  photo: async () => tell("answer photo", await takePhoto()),
  file: async () => tell("answer file", await takeFile()),
  chime,
  buzz,
  siren,
  position: async () => tell("answer position", await locate().catch(() => "")),
  text_size: (percent) => (document.documentElement.style.fontSize = percent && `${percent * 0.16}px`),
  keep_awake: (text) => {
    staysAwake = Boolean(text);
    applyWakeLock();
  },
};
worker.onmessage = ({ data }) => (data.kind ? requests[data.kind](data.text) : toFlutter(data));
worker.onerror = (event) => fail(event.message);
worker.postMessage({
  kind: "load",
  pyodide: `${runtime}pyodide/`,
  archive: at(`${settings.app}python.zip`),
  snapshots: settings.snapshots,
});
tell(
  "start",
  JSON.stringify({
    base: at("./"),
    runtime,
    text_scale: textScale(),
    site: await site,
    link: takeLink(),
    place: tabMemory("place"),
    can_copy: Boolean(navigator.clipboard),
    reopens_offline: "serviceWorker" in navigator,
  }),
);

// Registered before Flutter's own listener, which would take a link's fragment for a route.
addEventListener("popstate", (event) => {
  event.stopImmediatePropagation();
  if (location.hash.length > 1) return tell("link", takeLink());
  holdsBack = false;
  tell("back");
});
addEventListener("keydown", (event) => event.key === "Escape" && tell("back"), true);
addEventListener("pointerdown", pointerDown, true);
for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => tell("touch"), true);
allowSound(() => tell("sound"));
addEventListener("online", () => tell("signal", "on"));
addEventListener("offline", () => tell("signal"));
document.addEventListener("visibilitychange", () => {
  applyWakeLock();
  if (!document.hidden) tell("signal", "on");
});
// WebKit brings a Flutter page back from its history cache unable to draw.
addEventListener("pageshow", (event) => {
  if (event.persisted && navigator.vendor.startsWith("Apple")) location.reload();
});

// Flet's client adds a script from a public CDN for animations that Firstwave does not use.
for (const method of ["append", "appendChild"]) {
  const original = document.body[method].bind(document.body);
  document.body[method] = (node) =>
    node.src && new URL(node.src).origin !== location.origin ? node : original(node);
}

Object.assign(globalThis, {
  flet: { pyodide: true, noCdn: true, multiView: false, routeUrlStrategy: "path" },
  async jsConnect(appId, args, onMessage) {
    toFlutter = onMessage;
    await pythonReady;
  },
  jsSend: async (appId, data) => worker.postMessage(data, [data.buffer]),
  jsDisconnect: async () => {},
});

const config = {
  renderer,
  entrypointBaseUrl: runtime,
  assetBase: runtime,
  canvasKitBaseUrl: `${runtime}canvaskit/`,
  canvasKitVariant: "full",
  fontFallbackBaseUrl: `${runtime}fallback/`,
  // Drawing on a thread of its own is quicker, but can freeze the page for good (flutter#190039).
  forceSingleThreadedSkwasm: true,
  suppressMultithreadingWarning: true,
};
try {
  await flutter;
  _flutter.buildConfig = settings.flutter;
  await _flutter.loader.load({
    config,
    onEntrypointLoaded: (initializer) =>
      initializer
        .initializeEngine(config)
        .then((engine) => engine.runApp())
        .catch(fail),
  });
} catch (error) {
  fail(error);
}
