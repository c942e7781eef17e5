// Runs Python. Flet's packets cross as bytes; our own messages as { kind, text }.
const KEEP_AFTER_MS = 1500;

const fletBridge = {};
const early = [];
const pageBridge = {
  tell: (kind, text) => postMessage({ kind, text }),
  hear: (kind, text) => early.push([kind, text]),
  early,
};

async function bytesOf(url) {
  const reply = await fetch(url);
  if (!reply.ok) throw new Error(`${url} answered ${reply.status}`);
  return new Uint8Array(await reply.arrayBuffer());
}

// Python's memory is kept as it is once the app is imported, which saves most of the next start.
// It is taken before any storage is read, so it holds no record and no secret.
// Pyodide's names for this are private, so every step falls back on a plain start.
async function load({ pyodide: indexURL, archive, snapshots, maxTouchPoints }) {
  // By this Pyodide tells an iPad from a Mac as it loads, and a worker's navigator lacks it.
  Object.defineProperty(navigator, "maxTouchPoints", { value: maxTouchPoints });
  const key = `${archive}.snapshot`;
  const cache = await globalThis.caches?.open(snapshots).catch(() => null);
  const [{ loadPyodide }, sources, kept] = await Promise.all([
    import(`${indexURL}pyodide.mjs`),
    bytesOf(archive),
    cache?.match(key).catch(() => null),
  ]);

  async function begin(options) {
    const python = await loadPyodide({ indexURL, ...options });
    python.FS.writeFile("/app.zip", sources);
    if (!options._loadSnapshot) {
      python.runPython(`import sys; sys.path.insert(0, "/app.zip"); import field_app.preloaded`);
    }
    return python;
  }

  async function keep(snapshot) {
    for (const earlier of await cache.keys()) await cache.delete(earlier);
    await cache.put(key, new Response(snapshot));
  }

  // Pyodide does not itself make room for a snapshot that is larger than its first memory.
  async function createPyodideModule(settings) {
    const module = await (await import(`${indexURL}pyodide.asm.mjs`)).default(settings);
    module.growMemory(settings.INITIAL_MEMORY);
    return module;
  }

  try {
    if (kept) return await begin({ _loadSnapshot: kept.arrayBuffer(), createPyodideModule });
    if (cache) {
      const python = await begin({ _makeSnapshot: true });
      const snapshot = python.makeMemorySnapshot();
      setTimeout(() => keep(snapshot).catch(() => {}), KEEP_AFTER_MS);
      // To take a snapshot, Pyodide had put a stand-in here.
      python.registerJsModule("js", globalThis);
      python.runPython(`sys.modules.pop("js", None)`);
      return python;
    }
  } catch (error) {
    console.warn(`Starting without a snapshot: ${error.message.split("\n").at(-2) ?? error.message}`);
    await cache.delete(key).catch(() => {});
  }
  return begin({});
}

async function start(python, text) {
  fletBridge.documentUrl = JSON.parse(text).base;
  pageBridge.start = text;
  python.registerJsModule("flet_js", fletBridge);
  python.registerJsModule("page_bridge", pageBridge);
  await python.runPythonAsync("import field_app.main; field_app.main.start()");
  await fletBridge.start_connection((packet) => postMessage(packet.toJs()));
  pageBridge.tell("ready");
}

let loading;
onmessage = ({ data }) => {
  if (!data.kind) fletBridge.send(data);
  else if (data.kind === "load") loading = load(data);
  else if (data.kind !== "start") pageBridge.hear(data.kind, data.text);
  else loading.then((python) => start(python, data.text)).catch((e) => pageBridge.tell("failed", String(e)));
};
