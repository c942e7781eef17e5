// What differs between browsers, for the pages and the app alike.

// Pyodide's own floor.
export const OLDEST_BROWSERS = "Safari 16.4 or Chrome 112";

// An iPad poses as a Mac, and no Mac has a touch screen.
export const isIos = () =>
  /iPhone|iPad|iPod/.test(navigator.userAgent) || (/Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 1);

export const isInstalled = () => navigator.standalone === true || matchMedia("(display-mode: standalone)").matches;

// A page that another app shows inside itself has no service worker on iOS, and Android marks its own.
export const isInsideAnotherApp = () => (isSecureContext && !navigator.serviceWorker) || /; wv\)/.test(navigator.userAgent);

// `AbortSignal.timeout` is newer than the oldest phone that the joining page serves.
export function givingUpAfter(ms) {
  const abandon = new AbortController();
  setTimeout(() => abandon.abort(), ms);
  return abandon.signal;
}

// Whether a public page may call a private address: "granted", "prompt", "denied", or blank where nobody asks.
export async function localNetworkPermission() {
  for (const name of ["local-network", "local-network-access"]) {
    const permission = await navigator.permissions?.query({ name }).catch(() => null);
    if (permission) return permission.state;
  }
  return "";
}
