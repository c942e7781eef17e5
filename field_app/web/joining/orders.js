// Orders, for the time before the app has loaded. The server says which this device is owed.
import { allowSound, chime, siren } from "../sound.js";
import { pause } from "./download.js";

const ASK_EVERY_MS = 4000;
const CHIME_AGAIN_MS = 20_000;
// A thumb that was on its way to a key must not acknowledge what nobody has read.
const DEAF_FOR_MS = 1500;

// Returns a function that says whether the app, opening now, might be without what is shown.
export function showOrders(records, position, onTap) {
  const [panel, words, giver, answer] = ["order", "order-words", "order-giver", "order-answer"].map((id) =>
    document.getElementById(id),
  );
  const [received, acknowledged, out] = [new Set(), new Set(), new Set()];
  let [owed, shownKey, chimedMs, isInReach] = [[], "", -Infinity, false];

  const isHeard = (order) => order.acknowledged || acknowledged.has(order.id);
  const next = () =>
    owed.find((order) => !isHeard(order)) ?? owed.find((order) => order.withdraw && !out.has(order.id));

  function draw() {
    const order = next();
    const key = order ? `${order.id} ${isHeard(order)}` : "";
    if (key === shownKey) return;
    shownKey = key;
    panel.hidden = !order;
    if (!order) return;
    const fills = order.withdraw && !isHeard(order);
    panel.className = fills ? "withdraw filling" : order.withdraw ? "withdraw" : "";
    words.textContent = order.words;
    giver.textContent = `${records.membership.drill ? "DRILL. " : ""}From ${order.giver}`;
    answer.textContent = isHeard(order) ? "I am out" : "Acknowledge";
    answer.disabled = Boolean(fills);
    if (fills) setTimeout(() => key === shownKey && (answer.disabled = false), DEAF_FOR_MS);
    chimedMs = -Infinity;
  }

  function sound() {
    const order = next();
    if (!order || isHeard(order)) return;
    if (order.withdraw) siren();
    else if (performance.now() - chimedMs > CHIME_AGAIN_MS) {
      chimedMs = performance.now();
      chime();
    }
  }

  async function ask() {
    const { job, sector, site } = records.membership;
    owed = (await records.post("orders", { job, sector, site }, "incidents")).orders;
    const fresh = owed.filter((order) => !isHeard(order) && !received.has(order.id)).map((order) => order.id);
    for (const id of fresh) received.add(id);
    if (fresh.length && !records.state.stopped) records.record([["order.received", { orders: fresh }]], position);
  }

  async function keepAsking() {
    while (!records.state.stopped) {
      isInReach = await ask().then(() => true, () => false);
      if (records.state.stopped) return;
      draw();
      sound();
      await pause(ASK_EVERY_MS);
    }
  }

  answer.onclick = onTap(() => {
    const order = next();
    const isOut = isHeard(order);
    (isOut ? out : acknowledged).add(order.id);
    records.record([["order.acknowledged", { order: order.id, ...(isOut && { out: true }) }]], position);
    draw();
  });
  allowSound();
  keepAsking();
  return () => !isInReach && Boolean(next());
}
