// Asks the browser to send what is unsent when the app cannot: background/sending.js does it.

// Resolves to whether this browser will try.
export async function sendsUnseen() {
  if (!navigator.serviceWorker || !globalThis.SyncManager) return false;
  await navigator.serviceWorker.ready;
  const permission = await navigator.permissions.query({ name: "background-sync" }).catch(() => null);
  return permission?.state === "granted";
}

const askToSend = (tag) => navigator.serviceWorker?.ready.then((kept) => kept.sync?.register(tag)).catch(() => {});

// With a signal and the app in front, a request would only send each record twice.
export function sendWhenUnseen() {
  // A tag that has failed waits minutes for its next turn, so each pocketing has its own.
  document.addEventListener("visibilitychange", () => document.hidden && askToSend(`hidden ${Date.now()}`));
  addEventListener("offline", () => askToSend("offline"));
  if (!globalThis.BroadcastChannel) return;
  new BroadcastChannel("firstwave").onmessage = () => navigator.onLine || askToSend("offline");
}
