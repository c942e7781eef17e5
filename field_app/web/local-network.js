// Chrome asks before a public page may call a private address, and only a page can show its question.
import { givingUpAfter, localNetworkPermission } from "./browser.js";

// The question stays open until it is answered.
const ANSWER_WITHIN_MS = 60_000;

// Returns the function by which Python has the page call some servers, one to a line.
export function makeLocalNetwork(tellPermission) {
  const look = () => localNetworkPermission().then(tellPermission);
  document.addEventListener("visibilitychange", () => document.hidden || look());
  look();
  return (addresses) => {
    for (const address of addresses.split("\n")) {
      fetch(`${address}/api/v1/health`, { signal: givingUpAfter(ANSWER_WITHIN_MS) }).then(look, look);
    }
  };
}
