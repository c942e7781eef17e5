// Each check resolves to whether it passed, and a sentence that says what to do if not.
const CLOCK_TOLERANCE_S = 120;
const ROOM_MB = 200;

async function connection() {
  const lacks = "Plain HTTP. It records and sends, but nothing is encrypted, and it cannot reopen offline or scan live.";
  return isSecureContext ? [true, "Secure."] : [false, lacks];
}

async function app() {
  const kept = await navigator.serviceWorker?.getRegistration();
  if (!navigator.serviceWorker) return [false, "This browser cannot keep it. That needs HTTPS, outside private browsing."];
  if (!kept?.active) return [false, "Not kept yet. Open Firstwave with a signal until the bar at its top has gone."];
  const next = kept.waiting ? " A newer version starts when it is next opened." : "";
  return [true, `Kept on this device, and opens with no signal.${next}`];
}

async function storage() {
  await new Promise((resolve, reject) => {
    const opening = indexedDB.open("firstwave check");
    opening.onsuccess = () => resolve(opening.result.close());
    opening.onerror = reject;
  });
  indexedDB.deleteDatabase("firstwave check");
  const { quota = Infinity, usage = 0 } = (await navigator.storage?.estimate()) ?? {};
  if (quota - usage < ROOM_MB * 2 ** 20) return [false, "Nearly full. Free some space on this device."];
  if (await navigator.storage?.persist()) return [true, "Persistent: the browser will not clear it unasked."];
  return [false, "Works, but the browser may clear it. Add Firstwave to the home screen, and check again from its menu."];
}

async function camera({ asks }) {
  if (!navigator.mediaDevices) return [false, "Live scanning needs HTTPS. A photo of the tag still works."];
  const allowed = await navigator.permissions?.query({ name: "camera" }).catch(() => null);
  if (!asks && allowed?.state !== "granted") return [false, "Not tested yet. Tap the button below, and allow it."];
  try {
    const stream = await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment" } });
    for (const track of stream.getTracks()) track.stop();
    return [true, "Works."];
  } catch (error) {
    const isRefused = error.name === "NotAllowedError";
    return [false, isRefused ? "Not allowed. Allow it in this site's settings." : "None could be started. Tags can be typed."];
  }
}

async function server({ health }) {
  if (await health) return [true, `Answers. Firstwave ${(await health).version}.`];
  return [false, "Out of reach. On a laptop's Wi-Fi, tell the phone to stay connected without internet."];
}

async function clock({ health }) {
  if (!(await health)) return [false, "Cannot be compared without the server."];
  const offS = Math.abs((await health).offMs) / 1000;
  if (offS < CLOCK_TOLERANCE_S) return [true, "Agrees with the server."];
  return [false, `${Math.round(offS / 60)} minutes from the server's. Set both to automatic time.`];
}

const CHECKS = { Connection: connection, App: app, Storage: storage, Camera: camera, Server: server, Clock: clock };

async function check(asks) {
  const health = fetch("api/v1/health", { signal: AbortSignal.timeout(8000) })
    .then((reply) => reply.json())
    .then(({ version, time_ms }) => version && { version, offMs: time_ms - Date.now() })
    .catch(() => null);
  const rows = await Promise.all(
    Object.entries(CHECKS).map(async ([name, test]) => {
      const [passed, words] = await test({ asks, health }).catch(() => [false, "The browser refuses it. Allow this site to keep data."]);
      const [row, title, mark] = ["li", "b", "span"].map((tag) => document.createElement(tag));
      mark.append(passed ? "Ready" : "Look at this");
      title.append(name, " ", mark);
      row.append(title, words);
      row.className = passed ? "" : "lacking";
      return row;
    }),
  );
  const lacking = rows.filter((row) => row.className).length;
  document.getElementById("checks").replaceChildren(...rows);
  document.getElementById("verdict").textContent = lacking
    ? `${lacking} of ${rows.length} checks found something. None of them stops you from recording.`
    : "This device is ready.";
}

document.getElementById("again").onclick = () => check(true);
check(false);
