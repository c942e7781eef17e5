// A tile that is neither kept nor to be had is a clear one, so that the map shows its plain ground.
import { givingUpAfter } from "../browser.js";

const CLEAR_TILE = "R0lGODlhAQABAIAAAAAAAAAAACH5BAEAAAAALAAAAAABAAEAAAICRAEAOw==";
const TILE_PATIENCE_MS = 8000;

export async function answerTile(request) {
  const kept = await caches.match(request.url, { cacheName: "firstwave tiles" });
  if (kept || request.headers.has("Firstwave-Keeping")) return kept ?? fetch(request);
  const reply = await fetch(request, { signal: givingUpAfter(TILE_PATIENCE_MS) }).catch(() => null);
  const clear = Uint8Array.from(atob(CLEAR_TILE), (letter) => letter.charCodeAt(0));
  return reply?.ok ? reply : new Response(clear, { headers: { "Content-Type": "image/gif", "Cache-Control": "no-store" } });
}
