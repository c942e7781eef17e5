// Background Sync: sends what is unsent while the app is not in front. Python is not needed.
import { givingUpAfter } from "../browser.js";
import { apisOf, callApi, reading, transact } from "./storage.js";

// Chromium allows an attempt three minutes, and makes the next after five.
const SENDING_FOR_MS = 150_000;
const SENDING_AGAIN_MS = 15_000;
const SENDING_PATIENCE_MS = 25_000;
const SENDING_PAGE_ITEMS = 50;
const SENDING_PAGE_LENGTH = 64 * 1024;

// Each log's unsent events, oldest first, and then its details, with photos last.
async function unsentByLog() {
  const logs = new Map();
  let profile;
  await transact((tables) => {
    reading(tables.settings.get("profile"), (text) => (profile = JSON.parse(text ?? "{}")));
    reading(tables.unsent.getAllKeys(), (keys) => {
      for (const key of keys) {
        const [log, id] = key.split("/");
        if (!logs.has(log)) {
          logs.set(log, { items: [] });
          reading(tables.settings.get(`membership/${log}`), (text) => (logs.get(log).membership = JSON.parse(text ?? "{}")));
        }
        for (const table of ["events", "details"]) {
          reading(tables[table].get(key), (text) => text && logs.get(log).items.push({ table, id, text }));
        }
      }
    });
  }, "readonly");
  const place = ({ table, text }) => (table === "events" ? JSON.parse(text).seq : 2 ** 40 + text.length);
  for (const { items } of logs.values()) items.sort((a, b) => place(a) - place(b));
  return { profile, logs };
}

function* pagesOf(items) {
  let [page, length] = [[], 0];
  for (const item of items) {
    length += item.text.length;
    if (page.length === SENDING_PAGE_ITEMS || (page.length && length > SENDING_PAGE_LENGTH)) {
      yield page;
      [page, length] = [[], item.text.length];
    }
    page.push(item);
  }
  if (page.length) yield page;
}

// What the server holds back or declines keeps its mark, for the app to explain.
async function deliver(api, token, log, { membership, items }) {
  const post = (route, body) =>
    callApi(`${api}logs/${log}/${route}`, token, body, givingUpAfter(SENDING_PATIENCE_MS));
  const opening = items.find((item) => item.id === log)?.text;
  const { presents: invitations, name, drill } = membership;
  await post("join", { invitations, opening, name, drill });
  for (const page of pagesOf(items)) {
    const texts = (table) => page.filter((item) => item.table === table).map((item) => item.text);
    const { stored = [] } = await post("sync", { events: texts("events"), details: texts("details") });
    await transact(({ unsent }) => stored.forEach((id) => unsent.delete(`${log}/${id}`)));
  }
}

// True once some server has answered for every log.
async function sendUnsent() {
  const { profile, logs } = await unsentByLog();
  let isAllOffered = true;
  for (const [log, unsent] of logs) {
    let isOffered = false;
    for (const api of apisOf(profile, unsent.membership)) {
      isOffered ||= await deliver(api, profile.token, log, unsent).then(() => true, () => false);
    }
    isAllOffered &&= isOffered;
  }
  return isAllOffered;
}

async function keepSendingUnseen() {
  const endMs = Date.now() + SENDING_FOR_MS;
  while (!(await sendUnsent())) {
    if (Date.now() > endMs) throw new Error("No server took the records. The browser will try again.");
    await new Promise((resolve) => setTimeout(resolve, SENDING_AGAIN_MS));
  }
}

addEventListener("sync", (event) => event.waitUntil(keepSendingUnseen()));
