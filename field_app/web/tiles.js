// Keeps the map's tiles round the scene, where the service worker finds them with no signal.
const TILES = "firstwave tiles";

let turn = 0;

// Those of another scene go, so that the size stays within the limit. A later call ends this one.
export async function keepTiles(text) {
  const [{ paths, mb }, mine] = [JSON.parse(text), ++turn];
  const cache = await globalThis.caches?.open(TILES);
  if (!cache) return;
  const wanted = new Set(paths.map((path) => new URL(path, document.baseURI).href));
  for (const kept of await cache.keys()) if (!wanted.has(kept.url)) await cache.delete(kept);
  let bytes = 0;
  for (const url of wanted) {
    const kept = await cache.match(url);
    const reply = kept ?? (await fetch(url, { headers: { "Firstwave-Keeping": "yes" } }));
    if (mine !== turn || !reply.ok || !reply.headers.get("content-type")?.startsWith("image/")) return;
    bytes += (await reply.clone().blob()).size;
    if (bytes > mb * 1e6) await cache.delete(url);
    else if (!kept) await cache.put(url, reply);
    if (bytes > mb * 1e6 && !kept) return;
  }
}
