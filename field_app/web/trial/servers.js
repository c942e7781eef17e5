// The checks that call a server.
import { givingUpAfter, localNetworkPermission } from "../browser.js";
import { lacking, noted, passed } from "./results.js";

const CLOCK_TOLERANCE_S = 120;
const SERVER_PATIENCE_MS = 8000;
const PROMPT_PATIENCE_MS = 30_000;
const ALLOW_NETWORK = "Allow the local network in this site's settings.";

// Null unless Firstwave answered: a Wi-Fi's sign-in page may answer in its place.
export const healthOf = (address, patienceMs = SERVER_PATIENCE_MS) =>
  fetch(`${address}/api/v1/health`, { signal: givingUpAfter(patienceMs), cache: "no-store" })
    .then((reply) => reply.json())
    .then(({ version, time_ms }) => (version ? { version, offMs: time_ms - Date.now() } : null))
    .catch(() => null);

const answering = ({ version }) => passed(`Answers. Firstwave ${version}.`);

export async function checkServer({ health }) {
  if (await health) return answering(await health);
  if (!navigator.onLine) return lacking("Out of reach: this device is offline.", "Turn airplane mode off, and join a network.");
  return lacking("Out of reach.", "On a laptop's Wi-Fi, tell the phone to stay connected without internet.");
}

export async function checkClock({ health }) {
  if (!(await health)) return noted("Cannot be compared without the server.");
  const offS = Math.abs((await health).offMs) / 1000;
  if (offS < CLOCK_TOLERANCE_S) return passed("Agrees with the server.");
  return lacking(`${Math.round(offS / 60)} minutes from the server's.`, "Set both to automatic time.");
}

// Only a secure page can hold the permission, so what a plain one is told says nothing.
const networkPermission = async () => (isSecureContext ? localNetworkPermission() : "");

// The browser's question comes only after a tap on a button that has explained it.
export async function checkOtherServer(address, { asks }) {
  const mayPrompt = (await networkPermission()) === "prompt";
  if (mayPrompt && !asks) return lacking("Not tried yet.", "Tap Check again. If the browser asks about the local network, allow it.");
  const health = await healthOf(address, mayPrompt ? PROMPT_PATIENCE_MS : SERVER_PATIENCE_MS);
  if (health) return answering(health);
  if (!navigator.onLine) return lacking("No answer: this device is offline.");
  const permission = await networkPermission();
  if (permission === "denied") return lacking("No answer, and the local network is denied.", `If it is a laptop, that is why. ${ALLOW_NETWORK}`);
  if (!permission && location.protocol === "https:" && address.startsWith("http:")) {
    return lacking("No answer. It is plain HTTP, which a secure page may not call.", "Start it with HTTPS.");
  }
  return lacking("No answer.", "It is off, it is on another network, or this device does not trust its certificate.");
}

// It waits for the other servers, since calling one may change the answer.
export async function checkLocalNetwork({ others }) {
  await others;
  const permission = await networkPermission();
  if (permission === "denied") return lacking("Denied, so a laptop at the scene cannot be reached.", ALLOW_NETWORK);
  if (permission === "prompt") return noted("Not asked yet.", "If the browser asks when a laptop is first used, allow it.");
  return passed(permission ? "Allowed." : "This page needs no permission for it.");
}
