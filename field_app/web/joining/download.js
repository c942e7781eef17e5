// Brings the app's files into the browser's cache one at a time, through any number of drops.
// The browser asks only for the rest of a file that was cut short.
const STALLED_MS = 30_000;
const RETRY_MS = 1500;

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export class Outdated extends Error {}

// `read` is given the reply, and a function to call whenever more has come.
export async function obtain(path, read, onTrouble) {
  for (;;) {
    const abandon = new AbortController();
    let timer;
    const alive = () => {
      clearTimeout(timer);
      timer = setTimeout(() => abandon.abort(), STALLED_MS);
    };
    try {
      alive();
      const reply = await fetch(path, { signal: abandon.signal, redirect: "error" });
      if (reply.status === 404) throw new Outdated(path);
      if (reply.ok) return await read(reply, alive);
    } catch (error) {
      if (error instanceof Outdated) throw error;
    } finally {
      clearTimeout(timer);
    }
    onTrouble();
    await pause(RETRY_MS);
  }
}

// `sizes` gives each path's length. `onProgress` gets the bytes so far.
export async function download(sizes, onProgress, onTrouble) {
  let done = 0;
  for (const [path, size] of Object.entries(sizes)) {
    const read = async (reply, alive) => {
      const reader = reply.body.getReader();
      for (let length = 0; ; alive()) {
        const { value } = await reader.read();
        if (!value) return;
        onProgress(done + (length += value.length));
      }
    };
    await obtain(path, read, onTrouble);
    done += size;
  }
}
