// Brings the app's files one at a time, through any number of drops.
const STALLED_MS = 30_000;
const RETRY_MS = 1500;
export const ASSEMBLED = "firstwave assembled";

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export class Outdated extends Error {}

// `onMore` gets the bytes so far. Null if the signal dropped.
async function fetchOnce(path, onMore = () => {}) {
  const abandon = new AbortController();
  let timer = setTimeout(() => abandon.abort(), STALLED_MS);
  try {
    const reply = await fetch(path, { signal: abandon.signal, redirect: "error" });
    if (reply.status === 404) throw new Outdated(path);
    const [reader, chunks] = [reply.body.getReader(), []];
    for (let length = 0; reply.ok; ) {
      const { value } = await reader.read();
      if (!value) return new Blob(chunks, { type: reply.headers.get("Content-Type") });
      clearTimeout(timer);
      timer = setTimeout(() => abandon.abort(), STALLED_MS);
      chunks.push(value);
      onMore((length += value.length));
    }
  } catch (error) {
    if (error instanceof Outdated) throw error;
  } finally {
    clearTimeout(timer);
  }
  return null;
}

export async function obtain(path, onTrouble, onMore) {
  for (;;) {
    const blob = await fetchOnce(path, onMore);
    if (blob) return blob;
    onTrouble();
    await pause(RETRY_MS);
  }
}

// A browser starts a compressed file afresh after a drop, so on a weak link a large one would
// never come. After one drop, files come in pieces and are kept for the service worker.
// `sizes` gives each path's length. Resolves to whether any came that way.
export async function download(sizes, onProgress, onTrouble) {
  let [done, cache, hasAssembled] = [0, null, false];
  for (const [path, size] of Object.entries(sizes)) {
    const from = (start) => (length) => onProgress(done + start + length);
    if (cache || !(await fetchOnce(path, from(0)))) {
      cache ??= await globalThis.caches?.open(ASSEMBLED).catch(() => null);
      const pieces = [];
      for (let at = 0; cache && at < size; at += pieces[pieces.length - 1].size || size) {
        pieces.push(await obtain(`${path}?from=${at}`, onTrouble, from(at)));
      }
      const whole = new Response(new Blob(pieces, { type: pieces[0]?.type }));
      if (await cache?.put(path, whole).then(() => true, () => false)) hasAssembled = true;
      else await obtain(path, onTrouble, from(0));
    }
    done += size;
  }
  return hasAssembled;
}
