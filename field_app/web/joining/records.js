// Stores and sends events exactly as the app does. docs/formats.md describes what is written.
import { apisOf, callApi, isRefusal, reading, transact, within } from "../background/storage.js";
import { givingUpAfter } from "../browser.js";
import { pause } from "./download.js";

const SERVER_PATIENCE_MS = 20_000;
const SEND_AGAIN_MS = 2000;
const PAGE_ITEMS = 50;
// Anything else may have details or need rights, and is left for the app to send.
const PLAIN = /"kind":"(tally\.|order\.|entry\.undone|patient\.(tagged|found|triaged|withdrawn)")/;
const ABOUT_PATIENTS = /"kind":"patient\.(tagged|untagged|split|found|sector_set|triaged|withdrawn)"/;

export const digest = (text) => sha256(text).slice(0, 32);
export const newId = () =>
  [...crypto.getRandomValues(new Uint8Array(16))].map((e) => e.toString(16).padStart(2, "0")).join("");

function joined(membership, link) {
  const { invitation, role } = link;
  const adding = (list = [], item) => [...list.filter((other) => other !== item), item];
  const member = { name: link.name, drill: link.drill, joined_ms: Date.now(), ...membership };
  if (link.job) member.job = link.job;
  member.presents = adding(member.presents, invitation).slice(-50);
  if (!role) return member;
  if (!member.claimed?.includes(role)) delete member.rights;
  const offers = { ...member.offers, [role]: adding(member.offers?.[role], invitation) };
  return { ...member, offers, claimed: adding(member.claimed, role) };
}

// For the incident of `link`, or else this tab's own, or else the last that was open. Null with none.
export async function openRecords(link, ownLog, onChange) {
  let profile = { token: newId() };
  let membership = link && joined({ log: link.log }, link);
  let lastNumber = 0;
  let lastMs = 0;
  const waiting = new Map();
  const written = [];
  const tabs = globalThis.BroadcastChannel && new BroadcastChannel("firstwave");
  const state = { failing: false, server: "", trouble: "", stopped: false, hasEarlier: false, leftForApp: 0 };

  await transact(({ settings, unsent, events, counters }) =>
    reading(settings.get("profile"), (stored) => {
      profile = stored ? JSON.parse(stored) : profile;
      const log = link?.log ?? ownLog ?? profile.current;
      if (!log) return;
      if (link) settings.put(JSON.stringify({ ...profile, current: log }), "profile");
      reading(settings.get(`membership/${log}`), (held) => {
        membership = held ? JSON.parse(held) : link && { log };
        if (link) membership = joined(membership, link);
        if (link) settings.put(JSON.stringify(membership), `membership/${log}`);
      });
      reading(counters.get(log), (last) => (state.hasEarlier = Boolean(last)));
      reading(unsent.getAllKeys(within(log)), (keys) => {
        const isOurs = (text) => PLAIN.test(text) && text.includes(`"writer":"${digest(profile.token)}"`);
        for (const key of keys) {
          reading(events.get(key), (text = "") => (isOurs(text) ? waiting.set(digest(text), text) : state.leftForApp++));
        }
      });
    }),
  ).catch(() => (state.failing = true));
  if (!membership) return null;
  const { log } = membership;
  const writer = digest(profile.token);

  const apis = apisOf(profile, membership);
  const post = (route, body, under = "logs") =>
    callApi(`${apis[0]}${under}/${log}/${route}`, profile.token, body, givingUpAfter(SERVER_PATIENCE_MS));

  // The app behind this page, or another tab, may have sent or added to what is unsent.
  const markSent = (ids) =>
    transact(({ unsent }) => {
      for (const id of ids) unsent.delete(`${log}/${id}`);
      reading(unsent.getAllKeys(within(log)), (keys) => {
        state.leftForApp = keys.filter((key) => !waiting.has(key.slice(log.length + 1))).length;
      });
    }).catch(() => {});

  let wake = () => {};
  async function keepSending() {
    while (!state.stopped) {
      const woken = new Promise((resolve) => (wake = resolve));
      try {
        state.server ||= (await post("join", { invitations: membership.presents })).server;
        const events = [...waiting.values()].slice(0, PAGE_ITEMS);
        const { stored = [], held = [], rejected = {} } = events.length ? await post("sync", { events }) : {};
        for (const id of stored) waiting.delete(id);
        state.trouble = Object.values(rejected)[0] ?? (held.length ? "Some records wait for a supervisor to accept." : "");
        if (stored.length) wake();
        await markSent(stored);
      } catch (error) {
        apis.push(apis.shift());
        Object.assign(state, { server: "", trouble: isRefusal(error) ? error.message : "Offline" });
      }
      onChange();
      await Promise.race([woken, pause(SEND_AGAIN_MS)]);
    }
  }

  // Each fact is a kind and a body. Resolves to the events' ids.
  async function record(facts, position) {
    const time = (lastMs = Math.max(Date.now(), lastMs + 1));
    let texts = null;
    const seal = (last) => {
      const first = Math.max(last, lastNumber) + 1;
      const offset = profile.offset_ms ?? null;
      lastNumber = first + facts.length - 1;
      texts = facts.map(([kind, body], at) =>
        JSON.stringify({ v: 1, log, writer, seq: first + at, kind, body, position, time, offset }),
      );
    };
    await transact(({ counters, events, unsent }) =>
      reading(counters.get(log), (last) => {
        seal(Number(last ?? 0));
        counters.put(String(lastNumber), log);
        for (const text of texts) {
          events.put(text, `${log}/${digest(text)}`);
          unsent.put(String(JSON.parse(text).seq), `${log}/${digest(text)}`);
        }
      }),
    ).catch(() => (state.failing = true));
    if (!texts) seal(0);
    for (const text of texts) waiting.set(digest(text), text);
    written.push(...texts);
    state.latest = texts;
    tabs?.postMessage(JSON.stringify({ log, events: texts }));
    wake();
    return texts.map(digest);
  }

  // Read when a tag first needs them, since a large log would hold up the app's start.
  let earlier = null;
  const parsed = (texts) =>
    texts.filter((text) => ABOUT_PATIENTS.test(text)).map((text) => ({ id: digest(text), ...JSON.parse(text) }));
  async function aboutPatients() {
    if (!earlier) {
      earlier = [];
      const keep = (texts) => (earlier = parsed(texts.filter((text) => !written.includes(text))));
      await transact(({ events }) => reading(events.getAll(within(log)), keep)).catch(() => {});
    }
    return [...earlier, ...parsed(written)].filter((event) => event.body?.record);
  }

  // The app has read the storage, but not what the storage failed to take.
  function handOver() {
    state.stopped = true;
    if (state.failing) tabs?.postMessage(JSON.stringify({ log, events: written, unsaved: true }));
    tabs?.close();
  }

  const entriesWaiting = () => new Set([...waiting.values()].map((e) => JSON.parse(e).time)).size;
  // A server's last word stands. Before one, what the device's links and credentials imply.
  const roles = membership.rights?.roles ?? membership.claimed ?? [];
  const mayRecord = roles.some((role) => role !== "watch") || (!membership.rights && profile.credentials?.length > 0);
  keepSending();
  return { membership, mayRecord, writer, state, post, record, aboutPatients, handOver, entriesWaiting };
}
