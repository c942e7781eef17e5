// The quick checks, which need nobody's help.
import { OLDEST_BROWSERS, isInsideAnotherApp, isInstalled, isIos } from "../browser.js";
import { lacking, noted, passed } from "./results.js";
import { checkClock, checkLocalNetwork, checkOtherServer, checkServer, healthOf } from "./servers.js";
import { appStorage, writeTimesMs } from "./stored.js";

const ROOM_MB = 200;
const STILL_RECORDS = "A joining link still opens a page that records tallies and typed tags.";
export const NOT_KEPT_YET = lacking("Not kept yet.", "Open Firstwave with a signal until the bar at its top has gone.");

const isIosTab = () => isIos() && !isInstalled();

// FormData has checked its second argument since exactly the oldest browsers that the app runs in.
function isRecentBrowser() {
  try {
    new FormData(document.createElement("form"), 0);
    return false;
  } catch {
    return true;
  }
}

function checkBrowser() {
  if (!isRecentBrowser()) return lacking(`Too old for the full app, which needs ${OLDEST_BROWSERS}, or later.`, STILL_RECORDS);
  if (!globalThis.WebAssembly) {
    return lacking("A security setting keeps the full app from running.", `In Lockdown Mode, exempt this site. ${STILL_RECORDS}`);
  }
  if (isInsideAnotherApp()) {
    const advice = "It records, but what it keeps may go when it closes. Open the link in Safari or Chrome, and scan posters with the Camera app.";
    return lacking("This page is inside another app, or in a private tab.", advice);
  }
  return passed(`New enough: the app needs ${OLDEST_BROWSERS}, or later.`);
}

function checkConnection() {
  if (isSecureContext) return passed("Secure.");
  return lacking("Plain HTTP.", "It records and sends, but nothing is encrypted, and it cannot reopen offline or scan live.");
}

export async function checkApp() {
  if (!isSecureContext) return lacking("Cannot be kept without HTTPS.");
  if (!navigator.serviceWorker) return lacking("Cannot be kept here.", "Use Safari or Chrome itself, and no private tab.");
  const kept = await navigator.serviceWorker.getRegistration();
  if (!kept?.active) return NOT_KEPT_YET;
  return passed("Kept on this device, to open with no signal.");
}

function stepsToInstallOnIos(unsent) {
  const records = unsent === 1 ? "1 record here is" : `${unsent} records here are`;
  return [
    ...(unsent ? [`${records} not sent. First open Firstwave here with a signal, until it says All sent.`] : []),
    "If you have an enrolment link, open it in Safari and copy it when Firstwave offers to. Do not enrol here: most links work once.",
    "If you have enrolled here already, open Firstwave and tap How on its warning, for a link that moves the enrolment.",
    "In Safari, tap Share, then Add to Home Screen.",
    "Open the new icon with a signal. It starts empty, since its storage is separate from Safari's. Scan or paste your link there.",
    "There, tap Check this device, and do the trial.",
  ];
}

async function checkStorage({ unsent }) {
  await writeTimesMs(1);
  const { quota = Infinity, usage = 0 } = (await navigator.storage?.estimate?.()) ?? {};
  if (quota - usage < ROOM_MB * 2 ** 20) return lacking("Nearly full.", "Free some space on this device.");
  // The advice would not help: without HTTPS the icon opens nothing offline.
  if (!isSecureContext) return lacking("Works, but without HTTPS the browser may clear it.");
  if (isIosTab()) return lacking("Works, but Safari erases it after 7 days without a visit, unless it is on the Home Screen.", stepsToInstallOnIos(unsent));
  if (await navigator.storage?.persist?.()) return passed("Works, and the browser will not clear it unasked.");
  if (isInstalled()) return noted("Installed, but the browser may clear it if the device fills up.");
  return lacking("Works, but the browser may clear it.", "Install Firstwave from the browser's menu, and check again from its icon.");
}

// It starts no camera: on iOS that would stop the trial's own.
async function checkCamera() {
  if (!navigator.mediaDevices) return lacking(isSecureContext ? "No live scanning here." : "Live scanning needs HTTPS.", "The trial tries a photo of the tag.");
  const state = (await navigator.permissions?.query({ name: "camera" }).catch(() => null))?.state;
  if (state === "denied") return lacking("Not allowed.", "Allow it in this site's settings.");
  const cameras = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "videoinput");
  // A camera shows its name only to a page that may use it.
  if (cameras.some(({ label }) => label)) return passed("Allowed.");
  return cameras.length ? noted("Not asked yet.", "The trial asks.") : noted("None found.", "Tags can be typed.");
}

function checkScreenOff() {
  if (navigator.serviceWorker && "SyncManager" in globalThis) {
    return passed("This browser can send with the screen off.", "It chooses when, so keep the app open for anything urgent.");
  }
  return noted("This browser sends only while the app is open and the screen is on.");
}

function checkAlerts() {
  if (!(navigator.serviceWorker && "PushManager" in globalThis && "Notification" in globalThis)) {
    const advice = isSecureContext && isIosTab() ? "From iOS 16.4, the Home Screen app can be alerted when it is closed." : "";
    return noted("This browser is alerted only while the app is open.", advice);
  }
  if (Notification.permission === "denied") return lacking("Notifications are blocked.", "To be alerted with the app closed, allow them in this site's settings.");
  const can = "This browser can be alerted with the app closed";
  const needs = "Both this device and the server need the internet for that.";
  return Notification.permission === "granted" ? passed(`${can}.`, needs) : noted(`${can}, once notifications are allowed.`, needs);
}

const CHECKS = {
  Browser: checkBrowser,
  Connection: checkConnection,
  App: checkApp,
  Storage: checkStorage,
  Camera: checkCamera,
  "Screen off": checkScreenOff,
  Alerts: checkAlerts,
  Clock: checkClock,
  Server: checkServer,
  "Local network": checkLocalNetwork,
};

async function settled(check, facts) {
  try {
    return await check(facts);
  } catch (error) {
    return lacking(`The browser refuses it (${error?.name}).`, "Allow this site to keep data.");
  }
}

// Each is a title, a promise of its result, and any address, which the report leaves out.
export async function startChecks(asks) {
  const health = healthOf(".");
  const { servers, unsent } = await appStorage();
  const others = servers.map((address, at) => ({
    title: `Other server ${at + 1}`,
    address,
    coming: settled((facts) => checkOtherServer(address, facts), { asks }),
  }));
  const facts = { health, unsent, others: Promise.all(others.map(({ coming }) => coming)) };
  return [...Object.entries(CHECKS).map(([title, check]) => ({ title, coming: settled(check, facts) })), ...others];
}
