// What Python may ask of the page about Web Push. field_app/device/alerts.py reads the answers.

import { isInstalled, isIos } from "./browser.js";
import { element } from "./photo.js";

const SUBSCRIBE_PATIENCE_MS = 20_000;

// The server's public key, in base64url.
let serverKey = "";

const written = (bytes) =>
  btoa(String.fromCharCode(...new Uint8Array(bytes ?? []))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

function barrier() {
  if (!isSecureContext) return "insecure";
  if (isIos() && !isInstalled()) return "needs_install";
  if (!(navigator.serviceWorker && globalThis.PushManager && globalThis.Notification)) return "unsupported";
  return Notification.permission === "denied" ? "refused" : null;
}

// Null until the first visit has stored the whole app.
async function pushManager() {
  const registration = await navigator.serviceWorker?.getRegistration();
  return (registration?.active && registration.pushManager) || null;
}

async function state() {
  if (barrier()) return { barrier: barrier() };
  const held = Notification.permission === "granted" && (await (await pushManager())?.getSubscription());
  if (!held) return {};
  const { endpoint, keys } = held.toJSON();
  return { subscription: { endpoint, ...keys }, key: written(held.options.applicationServerKey) };
}

async function unsubscribe() {
  await (await (await pushManager())?.getSubscription())?.unsubscribe();
}

const subscribe = (manager) => manager.subscribe({ userVisibleOnly: true, applicationServerKey: serverKey });

// With no tap, which only a browser that has its user's leave already may allow.
async function renew() {
  const manager = await pushManager();
  if (barrier() || !manager || Notification.permission !== "granted") return;
  await unsubscribe();
  // With no way to its push service, a browser may never answer.
  await Promise.race([subscribe(manager), new Promise((resolve) => setTimeout(resolve, SUBSCRIBE_PATIENCE_MS))]);
}

// Apple's and Mozilla's browsers ask their user only from a tap's own handler, and a tap on the app
// has been through Python by the time that it gets here. Resolves to why it failed, if it did.
async function turnOn() {
  const manager = await pushManager();
  if (!manager) return "not_ready";
  await unsubscribe();
  document.querySelector("#alerts button:last-child")?.click();
  return new Promise((resolve) => {
    const finish = (outcome) => (panel.remove(), resolve(outcome));
    const failed = () => (Notification.permission === "granted" ? "no_service" : "not_allowed");
    const allow = element("button", { onclick: () => finish(subscribe(manager).then(() => null, failed)) }, "Allow alerts");
    const cancel = element("button", { onclick: () => finish("not_allowed") }, "Cancel");
    const words = element("p", {}, "One more tap. If the browser then asks, allow notifications.");
    const panel = element("div", { id: "alerts", className: "panel", role: "dialog", ariaLabel: "Alerts" });
    words.style.textAlign = "center";
    panel.append(words, element("nav", {}, allow, cancel));
    document.body.append(panel);
    allow.focus();
  });
}

export function alertRequests(tell) {
  const answering = (kind, work) => async () => {
    const setback = await work().catch(() => "no_service");
    const now = await state().catch(() => ({ barrier: "unsupported" }));
    tell(`answer ${kind}`, JSON.stringify({ ...now, setback }));
  };
  return {
    alerts_key: (key) => (serverKey = key),
    alerts: answering("alerts", async () => {}),
    alerts_on: answering("alerts_on", turnOn),
    alerts_renew: answering("alerts_renew", renew),
    alerts_off: answering("alerts_off", unsubscribe),
  };
}
