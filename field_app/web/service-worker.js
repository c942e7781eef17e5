// Keeps one release whole, so that the app opens with no signal. The server writes RELEASE above.
// A new release waits until the app is closed: a page never runs on a mix of two.

const PREFIX = `firstwave ${registration.scope} `;
const CACHE = PREFIX + RELEASE.version;
const RENDERER = new URL(location).searchParams.get("renderer") ?? "canvaskit";
const isVersioned = (path) => /^(app|runtime)\//.test(path);

async function install() {
  const cache = await caches.open(CACHE);
  const keep = async (path) => {
    const reply = (isVersioned(path) && (await caches.match(path))) || (await fetch(path));
    if (!reply.ok) throw new Error(`${path} answered ${reply.status}`);
    await cache.put(path, reply);
  };
  await Promise.all([...RELEASE.files, ...RELEASE.renderers[RENDERER]].map(keep));
}

async function activate() {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(earlier.map((name) => caches.delete(name)));
  await clients.claim();
}

async function answer(request, path) {
  const cache = await caches.open(CACHE);
  const wanted = ["", "index.html"].includes(path) ? "./" : path;
  return (await cache.match(wanted, { ignoreVary: true })) ?? fetch(request);
}

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("fetch", (event) => {
  const path = event.request.url.slice(registration.scope.length).split(/[?#]/)[0];
  if (event.request.method === "GET" && !path.startsWith("api/")) {
    event.respondWith(answer(event.request, path));
  }
});
