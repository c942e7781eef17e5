// The app's IndexedDB, for the joining page and the service worker. docs/formats.md describes it.
const TABLES = ["settings", "events", "details", "unsent", "counters"];
const STORAGE_PATIENCE_MS = 10_000;

const outcome = (target, success, failure) =>
  new Promise((resolve, reject) => {
    target[success] = () => resolve(target.result);
    target[failure] = () => reject(target.error);
    setTimeout(reject, STORAGE_PATIENCE_MS);
  });

// `work` is given the tables. It resolves once all that it wrote is on the disk.
export async function transact(work, mode = "readwrite") {
  const opening = indexedDB.open("firstwave", 1);
  opening.onupgradeneeded = () => TABLES.forEach((table) => opening.result.createObjectStore(table));
  const database = await outcome(opening, "onsuccess", "onerror");
  try {
    const transaction = database.transaction(TABLES, mode, { durability: "strict" });
    work(Object.fromEntries(TABLES.map((table) => [table, transaction.objectStore(table)])));
    // Left to run late, it would store again what the caller has since sent under another number.
    await outcome(transaction, "oncomplete", "onabort").catch((error) => {
      transaction.abort();
      throw error;
    });
  } finally {
    database.close();
  }
}

export const within = (log) => IDBKeyRange.bound(`${log}/`, `${log}/z`);
export const reading = (request, then) => (request.onsuccess = () => then(request.result));

// Where its routes begin at each server that the device may use, the last to answer first.
export function apisOf(profile, membership) {
  const known = ["", ...(profile.servers ?? []), ...(profile.learned_servers ?? [])];
  const inOrder = new Set([...known.filter((address) => address === membership.server_address), ...known]);
  return [...inOrder].map((address) => (address ? `${address}/api/v1/` : "api/v1/"));
}

export async function callApi(url, token, body, signal) {
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
  const reply = await fetch(url, { method: "POST", headers, body: JSON.stringify(body), signal });
  const answer = await reply.json();
  if (!reply.ok) throw Object.assign(new Error(), answer.error);
  return answer;
}

export const isRefusal = (error) => typeof error.code === "string";
