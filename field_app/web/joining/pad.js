// Four keys and a field, for whenever the app is not there to record. Its words come from the server.
import { isInsideAnotherApp } from "../browser.js";
import { entriesIn } from "./entries.js";
import { placeKeys } from "./keys.js";
import { tabMemory } from "./memory.js";
import { showOrders } from "./orders.js";
import { openRecords } from "./records.js";
import { cleanTag, failsCheck, refusalOf } from "./tags.js";

const STILL_FOR_MS = 1500;
const DOUBLE_TAP_MS = 350;
const DOUBLE_TAP_PX = 24;

export const part = (id) => document.getElementById(id);

function readLink(url, { roles, jobs }) {
  const values = new URLSearchParams(url.split("#")[1]);
  const isId = (key) => /^[0-9a-f]{32}$/.test(values.get(key));
  const among = (known, key) => known.find((name) => name === values.get(key));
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

// The second half of a double tap is dropped, unless `work` returned true for the first.
let lastTap = null;
const onTap = (work) => (event) => {
  const { timeStamp, clientX, clientY } = lastTap?.event ?? {};
  const isAgain =
    event.timeStamp - timeStamp < DOUBLE_TAP_MS &&
    Math.hypot(event.clientX - clientX, event.clientY - clientY) < DOUBLE_TAP_PX;
  lastTap = { event, repeats: (!isAgain || lastTap.repeats) && work() === true };
};

// A finger that was down before the pad came counts too.
const fingers = new Set();
addEventListener("pointerdown", (event) => fingers.add(event.pointerId), true);
for (const name of ["pointerup", "pointercancel"]) addEventListener(name, (event) => fingers.delete(event.pointerId), true);
// Not every lifting is told: a menu or another app may take it.
for (const name of ["blur", "contextmenu"]) addEventListener(name, () => fingers.clear());

// `tellApp` is given the tag that awaits its tap as that changes, and the last receipt at the end.
export async function offerPad(url, words, notice, tellApp) {
  const link = readLink(url, words);
  const [ownLog, ownJob] = tabMemory("place") ? tabMemory("place").split(" ") : [];
  const records = url && !link ? null : await openRecords(link, ownLog, () => draw());
  const job = link?.job ?? (ownLog === records?.membership.log && ownJob ? ownJob : records?.membership.job ?? "triage");
  const sector = records?.membership.sector ?? words.sector;
  const entries = entriesIn(records, sector, words.position);
  const field = part("pad-tag");
  // The category that this page gave to each tag and tally.
  const counted = new Map();
  // `entered` is the tag that awaits a category, and `asked` the tap that awaits a second.
  let [entered, asked, undo, touchedMs, working] = ["", null, null, -Infinity, Promise.resolve()];
  let [lastEntry, jobs] = [null, 0];
  const tagPrefix = `${records?.membership.log} `;
  if (tabMemory("tag").startsWith(tagPrefix)) entered = tabMemory("tag").slice(tagPrefix.length);

  const tagNow = () => cleanTag(field.value, words) || entered;
  const wordFor = (key) => key[0].toUpperCase() + key.slice(1);
  const inTurn = (work) => void (jobs++, (working = working.then(work).catch(console.error).then(() => jobs--)));

  function draw() {
    if (records.state.stopped || part("pad").hidden) return;
    const awaiting = entered && tagPrefix + entered;
    if (awaiting !== tabMemory("tag")) tellApp("awaiting_tag", tabMemory("tag", awaiting));
    const { server, trouble, failing, leftForApp } = records.state;
    const count = records.entriesWaiting();
    const sent = leftForApp || failing ? `This page's entries are sent to ${server}` : `All sent to ${server}`;
    const reach = trouble || (server ? (count ? "Sending" : sent) : "Connecting");
    const lost = failing ? "NOT SAVED on this device. Keep this open until they are sent. " : "";
    const earlier = leftForApp ? ". Earlier records wait for the full app" : "";
    const said = lost + reach.replace(/\.$/, "") + (count ? `, ${count} waiting` : "") + earlier;
    if (part("pad-link").textContent !== said) part("pad-link").textContent = said;
    const tag = tagNow();
    part("pad-skip").hidden = !entered;
    for (const { key, word, button } of keys) {
      const mine = [...counted.values()].filter((category) => category === key).length;
      const note = tag ? `Tag ${tag}` : `${mine} ${records.state.hasEarlier ? "more" : "by me"}`;
      button.lastChild.textContent = asked?.key === key && asked.tag === tag ? "Tap again" : note;
      button.ariaLabel = `${word}, ${button.lastChild.textContent}`;
    }
  }

  // Going on to someone else must not pass over a tap that was never saved.
  function say(text, { tag, takeBack = null, failed = records.state.failing } = {}) {
    const lost = asked && asked.tag !== tag ? `${asked.tag} was NOT SAVED: it needed a second tap. ` : "";
    asked = lastEntry = null;
    part("pad-said").textContent = lost + text;
    part("pad-receipt").className = failed || lost ? "failed" : "";
    part("pad-undo").hidden = !(undo = takeBack);
    draw();
  }

  function receipt(said, tag, takeBack, key) {
    const [whom, before] = [tag || {}, counted.get(tag)];
    counted.set(whom, key);
    say(`${records.state.failing ? "Not saved" : "Saved"}: ${said}`, {
      tag,
      takeBack: async () => {
        await takeBack();
        counted.set(whom, before);
        if (!key) entered = "";
        else if (!tagNow()) entered = tag;
        say(`Undone. Took back "${said}".`);
      },
    });
    lastEntry = { log: records.membership.log, said, tag: key ? tag : "", events: records.state.latest };
  }

  // True if this tap must wait for a second one.
  function asks(tag, key, cautions) {
    const caution = cautions.filter(Boolean).join(" ");
    if (!caution || (asked?.tag === tag && asked.key === key)) return false;
    say(`NOT SAVED YET. ${caution} ${key ? "Tap" : "Enter it"} again to confirm.`, { tag, failed: true });
    asked = { tag, key };
    if (entered === tag) entered = "";
    if (!tagNow()) field.value = tag;
    // A scanner's next read takes its place.
    field.setSelectionRange(0, field.value.length);
    draw();
    return true;
  }

  const doubt = (tag, known) =>
    !known.isKnown && failsCheck(tag, words) && `${tag} looks like a Firstwave id with a mistake in it.`;

  // The field is cleared before the wait, so that the next tag can be entered at once.
  function withTag(work) {
    const tag = tagNow();
    const refusal = refusalOf(tag, words);
    field.value = entered = "";
    inTurn(async () => (refusal ? say(refusal, { failed: true }) : work(tag, await entries.lookUp(tag))));
  }

  async function enter(tag, known) {
    if (asks(tag, "", [doubt(tag, known)])) return;
    if (known.isKnown) say(`${tag} is recorded already. Tap a category to re-triage.`, { tag });
    else receipt(`${tag}, not triaged. Tap a category`, tag, await entries.create(tag));
  }

  function choose({ key, word }) {
    if (!tagNow()) {
      inTurn(async () => receipt(`one ${word}, no tag`, "", await entries.tally(key), key));
      return true;
    }
    withTag(async (tag, known) => {
      const categories = (triages) => triages.map((triage) => triage.body.category);
      const wasDead = categories([...known.own, ...known.others]).includes(words.dead);
      const death = key === words.dead ? !wasDead && `This marks ${tag} dead.` : wasDead && `${tag} is recorded as dead.`;
      if (asks(tag, key, [doubt(tag, known), death])) return;
      const [was, rival] = [known.own, known.others].map((accounts) => categories(accounts).find((other) => other !== key));
      const said =
        `${tag} as ${word}${was ? ` (was ${wordFor(was)})` : ""}` +
        (known.elsewhere ? `. It was also found in ${known.elsewhere}` : "") +
        (rival ? `. Another account says ${wordFor(rival)}, which is to settle` : "");
      receipt(said, tag, await entries.triage(tag, known, key), key);
    });
  }

  function hearKey(event) {
    touchedMs = performance.now();
    if (!field.offsetParent) return;
    // A scanner types wherever the focus is, and its Enter would press the last key again.
    if (/^\S$/u.test(event.key) && !event.ctrlKey && !event.metaKey) field.focus();
    const isEnd = event.key === "Enter" || (event.key === "Tab" && !event.shiftKey);
    if (!isEnd || event.target !== field || !cleanTag(field.value, words)) return;
    event.preventDefault();
    const tag = tagNow();
    withTag(enter);
    if (!refusalOf(tag, words)) entered = tag;
    draw();
  }

  function hearDocument({ detail }) {
    entered = "";
    inTurn(() => say(refusalOf(cleanTag(detail.split("\n")[0], words), words), { failed: true }));
  }

  const keys = (records ? words.categories : []).map((category) => {
    const button = document.createElement("button");
    for (const text of [category.letter, category.word, ""]) {
      button.appendChild(document.createElement(text ? "b" : "small")).textContent = text;
    }
    Object.assign(button.style, { background: category.fill, color: category.ink });
    button.onclick = onTap(() => choose(category));
    return { ...category, button };
  });

  const place = () => placeKeys(part("splash"));

  function show() {
    part("pad-keys").append(...keys.map((key) => key.button));
    part("pad-name").textContent = `${records.membership.name || "Incident"}, ${sector}`;
    part("pad-advice").hidden = !isInsideAnotherApp();
    const awaits = entered && `${entered} still awaits its category.`;
    if (notice || awaits) say(`${notice || ""} ${awaits}`.trim(), { failed: Boolean(notice) });
    else if (records.state.hasEarlier) say("Your earlier entries are kept. The keys count only new ones.");
    part("pad-drill").hidden = !records.membership.drill;
    for (const id of ["greeting", "pad-open"]) part(id).hidden = true;
    for (const id of ["pad", "pad-head"]) part(id).hidden = false;
    addEventListener("resize", place);
    place();
    draw();
  }

  let holdsAnOrder = () => false;
  if (records?.mayRecord && words.jobs.includes(job)) {
    const position = words.scenePositions[job];
    if (position) holdsAnOrder = showOrders(records, position, onTap);
    field.oninput = draw;
    part("pad").onpointerdown = part("pad").onpointerup = () => void (touchedMs = performance.now());
    addEventListener("keydown", hearKey);
    addEventListener("document", hearDocument);
    part("pad-undo").onclick = onTap(() => {
      inTurn(undo);
      undo = null;
    });
    part("pad-skip").onclick = onTap(() => {
      field.value = entered = "";
      inTurn(() => say("One tap counts one person."));
    });
    Object.assign(part("pad-open"), { hidden: false, onclick: onTap(show) });
    if (job === "triage") show();
  }

  // Triage takes over a tag that awaits its tap. No other job has a place for one.
  const isHalfDone = () => (job === "triage" ? cleanTag(field.value, words) : tagNow());
  const isInUse = () =>
    fingers.size || jobs || isHalfDone() || holdsAnOrder() || performance.now() - touchedMs < STILL_FOR_MS;

  return {
    async stillMoment() {
      while (isInUse()) await new Promise((resolve) => setTimeout(resolve, 100));
    },
    holdsUnsaved: () => records?.state.failing && records.entriesWaiting() > 0,
    close(hasPaused) {
      removeEventListener("keydown", hearKey);
      removeEventListener("document", hearDocument);
      removeEventListener("resize", place);
      records?.handOver();
      if (lastEntry) tellApp("pad_entry", JSON.stringify({ ...lastEntry, after_pause: hasPaused }));
    },
  };
}
