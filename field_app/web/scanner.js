// Every way of scanning: the camera, a photo, and a scanner that types like a keyboard.
// The viewfinder is a strip above the app, since Flutter can show no video.

import { choosePicture, drawn, element } from "./photo.js";
import { beep } from "./sound.js";

const FRAME_GAP_MS = 80;
// A code that stays in view is one scan, and so is one that the lens loses for a moment.
const OUT_OF_VIEW_MS = 2500;
const OFF_CENTRE_MAX = 0.7;
const KEY_GAP_MS = 1500;
const SCANNER_GAP_MS = 35;

const GO_ON = "Take a photo of the tag, or type it.";
const TROUBLE = {
  NotAllowedError: `The camera is not allowed. Allow it in this site's settings, and try again. Or ${GO_ON.toLowerCase()}`,
  NotReadableError: `Another app is using the camera. Close it, and try again. Or ${GO_ON.toLowerCase()}`,
  NotFoundError: `This device has no camera. ${GO_ON}`,
};

function listenForKeys(scanned) {
  let typed = "";
  let lastMs = 0;
  let slowestMs = 0;
  const pressed = (event) => {
    if (document.getElementById("splash")) return;
    const gapMs = event.timeStamp - lastMs;
    lastMs = event.timeStamp;
    if (gapMs > KEY_GAP_MS) typed = "";
    slowestMs = typed ? Math.max(slowestMs, gapMs) : 0;
    // In a field the keys are simply typed, unless a scanner's have landed on what was there.
    const field = event.target.matches?.("input, textarea") && event.target;
    const isOurs = !field || (slowestMs < SCANNER_GAP_MS && field.value.length > typed.length);
    const ends = isOurs && ["Enter", "Tab"].includes(event.key) && typed.length > (field ? 2 : 1);
    if (ends || (!field && typed && event.key === " ")) {
      // Otherwise it would also press whichever button has the focus.
      event.preventDefault();
      event.stopImmediatePropagation();
    }
    if (ends) scanned(typed);
    if (["Enter", "Tab"].includes(event.key)) typed = "";
    else if (event.key.length === 1 && !event.ctrlKey && !event.metaKey) typed += event.key;
  };
  addEventListener("keydown", pressed, true);
  for (const name of ["pointerdown", "document"]) addEventListener(name, () => (typed = ""), true);
}

// Returns the function by which Python says "on", "paused" or "off".
export function makeScanner(runtime, tell) {
  const video = element("video", { muted: true, playsInline: true });
  const message = element("p", { role: "status" });
  const button = (label, onclick) => element("button", { onclick }, label);
  const torch = button("Torch", () => light(torch.ariaPressed !== "true"));
  const photo = button("Take a photo", readPhoto);
  const retry = button("Try again", apply);
  const close = button("Stop scanning", () => tell("scanner_closed"));
  const controls = element("nav", {}, torch, photo, retry, close);
  const panel = element("section", { id: "scanner", className: "panel" }, video, message, controls);
  Object.assign(panel, { ariaLabel: "Scanner", hidden: true });
  document.body.append(panel);
  new ResizeObserver(() => tell("scanner_height", String(panel.offsetHeight))).observe(panel);

  const canvas = element("canvas");
  const seenMs = new Map();
  let state = "off";
  let stream = null;
  let decoder = null;
  let isStarting = false;
  let pausedMs = 0;

  function decode(picture) {
    decoder ??= new Worker(new URL("decoder.js", import.meta.url), { type: "module", name: runtime });
    const { port1, port2 } = new MessageChannel();
    decoder.postMessage(picture, [port2, picture.data.buffer]);
    return new Promise((resolve) => {
      port1.onmessage = ({ data }) => resolve(data);
      decoder.onerror = () => resolve(null);
    }).finally(() => port1.close());
  }

  function scanned(text) {
    // The app behind the joining page must not beep for a tag that nobody sees it take.
    if (document.getElementById("splash")) return;
    beep();
    tell("scan", text);
  }

  function show(trouble) {
    panel.classList.toggle("live", !trouble);
    message.textContent = trouble;
    photo.hidden = !trouble;
    retry.hidden = !trouble || !navigator.mediaDevices;
    torch.hidden = !stream?.getVideoTracks()[0].getCapabilities?.().torch;
  }

  async function light(on) {
    await stream?.getVideoTracks()[0].applyConstraints({ advanced: [{ torch: on }] });
    torch.ariaPressed = String(on);
  }

  async function readPhoto() {
    const file = await choosePicture();
    if (!file) return;
    const picture = await drawn(file, 2000).catch(() => null);
    const dots = picture?.getContext("2d").getImageData(0, 0, picture.width, picture.height);
    const text = (dots && (await decode(dots)))?.[0]?.text;
    show(text ? "Take a photo of the next tag." : "No code was found. Try closer, or type the tag.");
    if (text) scanned(text);
  }

  // Only what the viewfinder shows is read, so that no neighbour's tag is scanned unseen.
  function visibleFrame() {
    const zoom = Math.max(video.clientWidth / video.videoWidth, video.clientHeight / video.videoHeight);
    const [width, height] = [video.clientWidth, video.clientHeight].map((e) => Math.round(e / zoom));
    Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d", { willReadFrequently: true });
    context.drawImage(video, (width - video.videoWidth) / 2, (height - video.videoHeight) / 2);
    return context.getImageData(0, 0, width, height);
  }

  async function watch(watched) {
    while (stream === watched) {
      if (state === "on" && video.readyState >= video.HAVE_CURRENT_DATA && video.clientHeight) {
        const takenMs = performance.now();
        const codes = await decode(visibleFrame());
        if (codes === null) {
          decoder.terminate();
          decoder = null;
          return stop("The scanner could not start. Try again with a signal, or type the tag.");
        }
        const isNew = ({ text }) => takenMs - (seenMs.get(text) ?? -Infinity) > OUT_OF_VIEW_MS;
        const [aimed] = codes;
        const takes = aimed?.offCentre < OFF_CENTRE_MAX && isNew(aimed) && state === "on";
        // A tag at the edge waits its turn, unless it has had it.
        const known = codes.filter((code) => !isNew(code) || (takes && code === aimed));
        for (const { text } of known) seenMs.set(text, performance.now());
        if (takes) scanned(aimed.text);
      }
      await new Promise((resolve) => setTimeout(resolve, FRAME_GAP_MS));
    }
  }

  function stop(trouble = "") {
    for (const track of stream?.getTracks() ?? []) track.stop();
    stream = video.srcObject = null;
    torch.ariaPressed = "false";
    show(trouble);
  }

  async function start() {
    if (!navigator.mediaDevices) return show(`Live scanning needs HTTPS. ${GO_ON}`);
    isStarting = true;
    show("");
    try {
      const wanted = { facingMode: "environment", width: { ideal: 1280 }, height: { ideal: 720 } };
      stream = video.srcObject = await navigator.mediaDevices.getUserMedia({ video: wanted });
      stream.getVideoTracks()[0].onended = () => stop(`The camera has stopped. ${GO_ON}`);
      video.play().catch(() => {});
      show("");
      watch(stream);
    } catch (error) {
      stop(TROUBLE[error.name] ?? `The camera did not start. ${GO_ON}`);
    } finally {
      isStarting = false;
    }
    if (stream && state === "off") stop();
  }

  function apply() {
    panel.hidden = state !== "on";
    if (state === "off" || (document.hidden && stream)) stop();
    else if (state === "on" && !stream && !isStarting && !document.hidden) start();
  }

  listenForKeys(scanned);
  addEventListener("document", ({ detail }) => scanned(detail));
  document.addEventListener("visibilitychange", () => message.textContent || apply());

  return (wanted) => {
    if (state === "off") seenMs.clear();
    if (wanted === "paused") pausedMs = performance.now();
    // The tag that opened a sheet may still be in view when the sheet closes.
    if (state === "paused") {
      for (const [text, ms] of seenMs) if (pausedMs - ms < OUT_OF_VIEW_MS) seenMs.set(text, performance.now());
    }
    state = wanted;
    apply();
  };
}
