// Keeps one release whole, so that the app opens with no signal. The server writes RELEASE above.
// A new release waits until the app next starts: a page never runs on a mix of two.
const PREFIX = `firstwave ${registration.scope} `;
const CACHE = PREFIX + RELEASE.version;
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
}

async function activate() {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(earlier.map((name) => caches.delete(name)));
  await clients.claim();
}

// Another tab may be in the middle of an entry, and needs its own release's files.
async function takeOver(asker) {
  const tabs = await clients.matchAll({ includeUncontrolled: true });
  if (tabs.length > 1) asker.postMessage("not now");
  else await skipWaiting();
}

async function answer(request, path) {
  const cache = await caches.open(CACHE);
  const wanted = ["", "index.html"].includes(path) ? "./" : path;
  return (await cache.match(wanted, { ignoreVary: true })) ?? fetch(request);
}

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("message", (event) => event.waitUntil(takeOver(event.source)));
addEventListener("fetch", (event) => {
  const { url, method } = event.request;
  const path = url.slice(registration.scope.length).split(/[?#]/)[0];
  if (method === "GET" && url.startsWith(registration.scope) && !path.startsWith("api/")) {
    event.respondWith(answer(event.request, path));
  }
});
