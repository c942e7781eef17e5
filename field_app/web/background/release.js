// Keeps one release whole, so that the app opens with no signal. The server writes RELEASE above.
// Each start opens the newest that has come whole, whichever release's worker is in charge. Changing
// workers at a start would race with the page's own requests: Chromium then puts the change off, and
// makes it later, under a page that needs the old files.
import { answerTile } from "./tiles.js";

const PREFIX = `firstwave ${registration.scope} `;
const CACHE = PREFIX + RELEASE.version;
const NEWEST = `firstwave newest ${registration.scope}`;
const RENDERER = new URL(location).searchParams.get("renderer") ?? "canvaskit";

const hex = (bytes) => [...new Uint8Array(bytes)].map((e) => e.toString(16).padStart(2, "0")).join("");

// A sign-in page, or the next release, may answer in place of the file that was asked for.
async function checked(reply, hash) {
  const bytes = reply?.ok && (await reply.clone().arrayBuffer());
  return bytes && hex(await crypto.subtle.digest("SHA-256", bytes)).startsWith(hash) ? reply : null;
}

// What an attempt got before the signal dropped is there for the next.
async function install() {
  const cache = await caches.open(CACHE);
  for (const [path, hash] of Object.entries({ ...RELEASE.files, ...RELEASE.renderers[RENDERER] })) {
    const reply =
      (await checked(await caches.match(path, { ignoreVary: true }), hash)) ??
      (await checked(await fetch(path), hash)) ??
      (await checked(await fetch(path, { cache: "reload" }), hash));
    if (!reply) throw new Error(`${path} is not of this release`);
    await cache.put(path, reply);
  }
  await (await caches.open(NEWEST)).put("./newest", new Response(CACHE));
}

async function activate() {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  const isNextComing = registration.installing || registration.waiting;
  if (!isNextComing) await Promise.all(earlier.map((name) => caches.delete(name)));
  await clients.claim();
}

// The first release's page asks for this.
// Another tab may be in the middle of an entry, and needs its own release's files.
async function takeOver(asker) {
  const tabs = await clients.matchAll({ includeUncontrolled: true });
  if (tabs.length > 1) asker.postMessage("not now");
  else await skipWaiting();
}

// The app's and the runtime's files have their version in their path, so any copy will do.
async function answer(request, path) {
  const wanted = ["", "index.html"].includes(path) ? "./" : path;
  const kept = (cacheName) => caches.match(wanted, { cacheName, ignoreVary: true });
  if (/^(app|runtime)\//.test(path)) return (await kept(CACHE)) ?? (await kept()) ?? fetch(request);
  const newest = await (await caches.match("./newest", { cacheName: NEWEST }))?.text();
  return (await kept(newest ?? CACHE)) ?? (await kept(CACHE)) ?? fetch(request);
}

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("message", (event) => event.data === "take over" && event.waitUntil(takeOver(event.source)));
addEventListener("fetch", (event) => {
  const { url, method } = event.request;
  const path = url.slice(registration.scope.length).split(/[?#]/)[0];
  if (method === "GET" && url.startsWith(registration.scope) && !path.startsWith("api/")) {
    event.respondWith(path.startsWith("tiles/") ? answerTile(event.request) : answer(event.request, path));
  }
});
