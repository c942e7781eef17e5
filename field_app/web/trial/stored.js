// What this page reads from the device's storage, and the little that it writes there.

const SCRATCH = "firstwave check";
const PROGRESS = "firstwave trial";
const STORAGE_PATIENCE_MS = 10_000;

const outcome = (target, success, failure) =>
  new Promise((resolve, reject) => {
    target[success] = () => resolve(target.result);
    target[failure] = () => reject(target.error);
    setTimeout(() => reject(new DOMException("", "TimeoutError")), STORAGE_PATIENCE_MS);
  });

// The other servers that the app knows, and how many of its records no server has.
export async function appStorage() {
  let database;
  try {
    const opening = indexedDB.open("firstwave");
    // An empty database left here would be taken by the app for its own.
    opening.onupgradeneeded = () => opening.transaction.abort();
    database = await outcome(opening, "onsuccess", "onerror");
    const transaction = database.transaction(["settings", "unsent"]);
    const [profile, unsent] = [transaction.objectStore("settings").get("profile"), transaction.objectStore("unsent").count()];
    await outcome(transaction, "oncomplete", "onabort");
    const { servers = [], learned_servers = [] } = JSON.parse(profile.result ?? "{}");
    return { servers: [...new Set([...servers, ...learned_servers])], unsent: unsent.result };
  } catch {
    return { servers: [], unsent: 0 };
  } finally {
    database?.close();
  }
}

// Each is flushed to the disk and is about an event's size, as the app's are.
export async function writeTimesMs(count) {
  const opening = indexedDB.open(SCRATCH);
  opening.onupgradeneeded = () => opening.result.createObjectStore("writes");
  const database = await outcome(opening, "onsuccess", "onerror");
  try {
    const times = [];
    while (times.length < count) {
      const began = performance.now();
      const transaction = database.transaction("writes", "readwrite", { durability: "strict" });
      transaction.objectStore("writes").put("x".repeat(400), times.length);
      await outcome(transaction, "oncomplete", "onabort");
      times.push(performance.now() - began);
    }
    return times;
  } finally {
    database.close();
    indexedDB.deleteDatabase(SCRATCH);
  }
}

// With site data blocked, even reading localStorage throws.
function remembered(key) {
  try {
    return JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

// What the app's page wrote when it last started.
export function lastStart() {
  const start = remembered("firstwave start");
  return Number.isFinite(start?.at) && Number.isFinite(start.appMs) ? start : null;
}

export const keptProgress = () => ({ results: {}, waits: {}, ...remembered(PROGRESS) });

// Whether it will outlast the page.
export function keepProgress(progress) {
  try {
    localStorage.setItem(PROGRESS, JSON.stringify(progress));
    return true;
  } catch {
    return false;
  }
}
