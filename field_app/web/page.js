// Starts Flutter and Python side by side, and does for Python what only a page can do.

import { alertRequests } from "./alerts.js";
import { isInsideAnotherApp, isInstalled, isIos } from "./browser.js";
import { copy } from "./clipboard.js";
import { makeLocalNetwork } from "./local-network.js";
import { takeFile, takePhoto } from "./photo.js";
import { locate, makeFollowing } from "./position.js";
import { makeScanner } from "./scanner.js";
import { makeBack, makeWakeLock, setTextSize, textScale } from "./screen.js";
import { allowSound, buzz, chime, mustBeHeard, siren } from "./sound.js";
import { keepTiles } from "./tiles.js";

// joining/start.js has set these out.
const { settings, renderer, site, flutter, worker, cover, drawn, sendsUnseen } = globalThis.firstwave;
const { tabMemory, takeLink, rememberKeys, wasRestarted } = globalThis.firstwave;
const { fail } = cover;
const at = (path) => new URL(path, document.baseURI).href;
const runtime = at(settings.runtime);
const tell = (kind, text = "") => worker.postMessage({ kind, text });

// What may change while the app runs. `field_app/ui/host.py` says what each means.
const conditions = {};
const tellOf = (name) => (value) => {
  if ((conditions[name] || "") === (value || "")) return;
  conditions[name] = value;
  tell("conditions", JSON.stringify(conditions));
};

setTextSize("");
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
const back = makeBack(() => tell("back"));
const watchdog = cover.watch();
const requests = {
  ...alertRequests(tell),
  ready: () => pythonIsReady(),
  failed: fail,
  drawn: () => (watchdog.beat(), drawn()),
  beat: (isUnsaved) => ((cover.app.holdsUnsaved = Boolean(isUnsaved)), watchdog.beat()),
  busy: watchdog.busy,
  visit: (path) => location.assign(at(path)),
  link_stored: () => tabMemory("link", ""),
  remember: (text) => tabMemory("place", text),
  awaiting_tag: cover.appAwaits,
  keys: rememberKeys,
  copy: async (text) => tell("answer copy", (await copy(text)) ? "copied" : ""),
  hold_back: back.hold,
  undo_back: back.undo,
  call_servers: makeLocalNetwork(tellOf("local_network")),
  must_be_heard: (text) => mustBeHeard(Boolean(text)),
  download,
  // Whatever becomes of a scan, the next tap is not about the tag before it.
  scanner: makeScanner(runtime, (kind, text) => (kind === "scan" && cover.appAwaits(""), tell(kind, text))),
  photo: async () => tell("answer photo", await takePhoto()),
  file: async () => tell("answer file", await takeFile()),
  chime,
  buzz,
  siren,
  position: async () => tell("answer position", await locate()),
  follow: makeFollowing((fix) => tell("fix", fix)),
  keep_tiles: (text) => keepTiles(text).catch(() => {}),
  text_size: setTextSize,
  keep_awake: makeWakeLock(tellOf("may_sleep")),
};
worker.onmessage = ({ data }) => (data.kind ? requests[data.kind](data.text) : toFlutter(data));
cover.app.hearPad = tell;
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
    awaiting_tag: tabMemory("tag"),
    inside_another_app: isInsideAnotherApp(),
    arrived_by: tabMemory("arrived by"),
    is_ios_tab: isIos() && !isInstalled(),
    was_restarted: wasRestarted,
    was_discarded: Boolean(document.wasDiscarded),
  }),
);

// Registered before Flutter's own listener, which would take a link's fragment for a route.
addEventListener("popstate", (event) => {
  event.stopImmediatePropagation();
  if (location.hash.length > 1) return tell("link", takeLink());
  back.heard();
});
addEventListener("pointerdown", pointerDown, true);
for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => tell("touch"), true);
allowSound(tellOf("has_sound"));
sendsUnseen().then(tellOf("sends_unseen"));
addEventListener("online", () => tell("signal", "on"));
addEventListener("offline", () => tell("signal"));
document.addEventListener("visibilitychange", () => document.hidden || tell("signal", "on"));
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
