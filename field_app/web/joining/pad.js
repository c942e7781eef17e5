// Four keys and a field, for the time before the app has loaded. Its words come from the server.
import { newId, openRecords } from "./records.js";

const STILL_FOR_MS = 1500;
const SECOND_TAP_MS = 6000;

export const part = (id) => document.getElementById(id);

// As `tag_preview` does.
export function cleanTag(text, alphabet) {
  const tag = text.replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, "").trim().toUpperCase();
  const whole = /^\w{4}[ -]\w{4}$/.test(tag) ? tag.slice(0, 4) + tag.slice(5) : "";
  const places = [...whole].map((each) => alphabet.indexOf(each));
  const sum = places.slice(0, -1).reduce((total, each, at) => total + each * (at + 1), 0);
  return whole && !places.includes(-1) && sum % alphabet.length === places[7] ? whole : tag;
}

function readLink(url, { roles, jobs }) {
  const values = new URLSearchParams(url.split("#")[1]);
  const isId = (key) => /^[0-9a-f]{32}$/.test(values.get(key));
  const among = (known, key) => known.find((each) => each === values.get(key));
  if (!isId("i") || !isId("k")) return null;
  return {
    log: values.get("i"),
    invitation: values.get("k"),
    name: [...(values.get("n") ?? "").replace(/\p{Cc}/gu, "")].slice(0, 80).join(""),
    drill: values.get("d") === "1",
    role: among(roles, "r"),
    job: among(jobs, "j"),
  };
}

// Resolves to a function that waits for a still moment, and then gives way to the app.
export async function offerPad(url, words) {
  const link = readLink(url, words);
  const records = url && !link ? null : await openRecords(link, () => draw());
  const roles = records?.membership.claimed ?? [];
  const sector = records?.membership.sector ?? words.sector;
  const field = part("pad-tag");
  const counts = new Map();
  const patients = new Map();
  let [asked, undo, touchedMs, working] = [null, null, -Infinity, Promise.resolve()];

  function draw() {
    const { server, trouble, failing } = records.state;
    const count = records.entriesWaiting();
    const reach = trouble || (server ? (count ? "Sending" : `All sent to ${server}`) : "Connecting");
    const lost = failing ? "NOT SAVED on this device. Keep this open until all is sent. " : "";
    const said = lost + reach.replace(/\.$/, "") + (count ? `, ${count} waiting` : "");
    if (part("pad-link") && part("pad-link").textContent !== said) part("pad-link").textContent = said;
    const tag = cleanTag(field.value, words.alphabet);
    for (const { key, word, button } of keys) {
      const note = tag ? `Tag ${tag}` : `${counts.get(key) ?? 0} ${records.state.hasEarlier ? "more" : "by me"}`;
      button.lastChild.textContent = asked?.key === key && asked.tag === tag ? "Tap again" : note;
      button.ariaLabel = `${word}, ${button.lastChild.textContent}`;
    }
  }

  function say(text, takeBack = null, failed = records.state.failing) {
    part("pad-said").textContent = text;
    part("pad-receipt").className = failed ? "failed" : "";
    part("pad-undo").hidden = !(undo = takeBack);
    draw();
  }

  const count = (key, by) => key && counts.set(key, (counts.get(key) ?? 0) + by);
  const record = (...facts) => records.record(facts, words.position);
  const inTurn = (work) => (working = working.then(work).catch(console.error));

  async function tally(category) {
    const replaces = await record(["tally.made", { sector, category }]);
    return () => record(["tally.withdrawn", { replaces, sector }]);
  }

  async function triage(tag, category) {
    const was = patients.get(tag);
    if (!was) {
      const id = newId();
      const events = await record(
        ["patient.tagged", { record: id, tag }],
        ["patient.found", { record: id, sector }],
        ["patient.triaged", { record: id, category }],
      );
      patients.set(tag, { id, category, triaged: events[2] });
      return () => patients.delete(tag) && record(["patient.withdrawn", { replaces: events.sort(), record: id }]);
    }
    const set = async (category, more) => {
      const body = { replaces: [patients.get(tag).triaged], record: was.id, category, ...more };
      patients.set(tag, { ...was, category, triaged: (await record(["patient.triaged", body]))[0] });
    };
    await set(category);
    return () => set(was.category, { undoes: patients.get(tag).triaged });
  }

  function choose({ key, word, asksTwice }) {
    const tag = cleanTag(field.value, words.alphabet);
    if (new RegExp(words.licence).test(tag)) return say("That is a driver's license, not a tag.", null, true);
    if ([...tag].length > words.tagLengthMax) return say("That tag is too long.", null, true);
    const confirms = asked?.tag === tag && performance.now() - asked.ms < SECOND_TAP_MS;
    asked = tag && asksTwice && !confirms ? { key, tag, ms: performance.now() } : null;
    if (asked) return draw();
    field.value = "";
    inTurn(async () => {
      const before = patients.get(tag)?.category;
      const takeBack = await (tag ? triage(tag, key) : tally(key));
      const said = tag ? `${tag} is ${word}` : `one ${word}, no tag`;
      count(key, 1), count(before, -1);
      say(`${records.state.failing ? "Not saved" : "Saved"}: ${said}`, async () => {
        await takeBack();
        count(key, -1), count(before, 1);
        field.value ||= tag;
        say(`Undone: ${said}`);
      });
    });
  }

  const keys = (records ? words.categories : []).map((category) => {
    const button = document.createElement("button");
    for (const text of [category.letter, category.word, ""]) {
      button.appendChild(document.createElement(text ? "b" : "small")).textContent = text;
    }
    Object.assign(button.style, { background: category.fill, color: category.ink });
    button.onclick = () => choose(category);
    return { ...category, button };
  });

  function show() {
    part("pad-keys").append(...keys.map((each) => each.button));
    part("pad-name").textContent = `${records.membership.name || "Incident"}, ${sector}`;
    if (records.state.hasEarlier) say("Your earlier entries are kept. The keys count only new ones.");
    part("pad-drill").hidden = !records.membership.drill;
    for (const id of ["greeting", "pad-open"]) part(id).hidden = true;
    for (const id of ["pad", "pad-head"]) part(id).hidden = false;
    draw();
  }

  if (records && roles.some((each) => each !== "watch")) {
    field.oninput = draw;
    part("pad").onpointerdown = part("pad").onkeydown = () => void (touchedMs = performance.now());
    part("pad-undo").onclick = () => {
      const takeBack = undo;
      undo = null;
      inTurn(takeBack);
    };
    Object.assign(part("pad-open"), { hidden: false, onclick: show });
    if ((records.membership.job ?? "triage") === "triage") show();
  }

  return async () => {
    while (field.value || performance.now() - touchedMs < STILL_FOR_MS) {
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    await working;
    records?.handOver();
  };
}
