// Runs Python. Flet's packets cross as bytes; our own messages as { kind, text }.

const fletBridge = {};
const early = [];
const pageBridge = {
  tell: (kind, text) => postMessage({ kind, text }),
  hear: (kind, text) => early.push([kind, text]),
  early,
};

// Compiled Python is kept beside the release that it came from, and goes when that does.
async function bytecodeShelf(archive) {
  const key = `${archive}.bytecode`;
  for (const name of await caches.keys()) {
    const cache = await caches.open(name);
    if (await cache.match(archive)) return { cache, key };
  }
}

async function keptBytecode(archive) {
  const { cache, key } = await bytecodeShelf(archive);
  return new Uint8Array(await (await cache.match(key)).arrayBuffer());
}

async function download(url) {
  const reply = await fetch(url);
  if (!reply.ok) throw new Error(`${url} answered ${reply.status}`);
  return new Uint8Array(await reply.arrayBuffer());
}

async function start(text) {
  const { base, pyodide: indexURL, archive } = JSON.parse(text);
  const [python, sources, bytecode] = await Promise.all([
    import(`${indexURL}pyodide.mjs`).then((module) => module.loadPyodide({ indexURL })),
    download(archive),
    keptBytecode(archive).catch(() => new Uint8Array()),
  ]);
  python.FS.writeFile("/app.zip", sources);
  python.FS.writeFile("/app.bytecode", bytecode);
  fletBridge.documentUrl = base;
  pageBridge.start = text;
  pageBridge.keepBytecode = async () => {
    const shelf = await bytecodeShelf(archive).catch(() => null);
    const body = new Response(python.FS.readFile("/app.bytecode"));
    await shelf?.cache.put(shelf.key, body).catch(() => {});
    return Boolean(shelf);
  };
  python.registerJsModule("flet_js", fletBridge);
  python.registerJsModule("page_bridge", pageBridge);
  await python.runPythonAsync(`
    import sys
    sys.path.insert(0, "/app.zip")
    import field_app.browser.bytecode
    import field_app.main
    field_app.main.start()
  `);
  await fletBridge.start_connection((packet) => postMessage(packet.toJs()));
  pageBridge.tell("ready");
}

onmessage = ({ data }) => {
  if (!data.kind) fletBridge.send(data);
  else if (data.kind !== "start") pageBridge.hear(data.kind, data.text);
  else start(data.text).catch((error) => pageBridge.tell("failed", String(error)));
};
