// Puts the page together. It must also run on phones too old for the app, from iOS 15 on.
import { element } from "../photo.js";
import { allowSound } from "../sound.js";
import { awakeStep } from "./awake.js";
import { startChecks } from "./checks.js";
import { soundStep } from "./hearing.js";
import { copyFrom, reportOf } from "./report.js";
import { restartStep } from "./restart.js";
import { paragraph, resultShown } from "./results.js";
import { speedStep } from "./speed.js";
import { guide } from "./steps.js";
import { tagStep } from "./tag.js";

const part = (id) => document.getElementById(id);
const settings = JSON.parse(part("settings").textContent);
const STEPS = [tagStep(settings), soundStep, awakeStep, restartStep, speedStep];
const occasion = () => `Firstwave ${settings.version}, ${new Date().toLocaleDateString("en-US", { dateStyle: "medium" })}`;

let checks = [];
let results = {};
let rounds = 0;

function fitReport() {
  part("report").style.height = `${part("report").scrollHeight}px`;
}

function drawReport() {
  const text = reportOf(occasion(), checks, STEPS, results);
  if (text === part("report").value) return;
  part("report").value = text;
  part("copied").textContent = "";
  fitReport();
}

function verdict() {
  const found = [...checks.map(({ result }) => result), ...Object.values(results)];
  if (!checks.length || found.includes(undefined)) return "Checking.";
  const count = found.filter(({ mark }) => mark === "lacking").length;
  if (count) return `${count === 1 ? "1 thing needs" : `${count} things need`} a look. See below.`;
  const isTried = STEPS.every(({ title }) => results[title]?.mark === "passed");
  return isTried ? "This device is ready." : "Nothing is wrong so far. The trial shows the rest.";
}

function drawFindings() {
  part("verdict").textContent = verdict();
  drawReport();
}

// Safari does not hold its place when something above grows, and the trial is below the checks.
function drawChecks() {
  const row = ({ title, address, result }) =>
    element("li", {}, ...resultShown(title, result), ...(result ? [] : [paragraph("Checking.")]), ...(address ? [paragraph(address)] : []));
  const top = () => part("trial").getBoundingClientRect().top;
  const before = top();
  part("checks").replaceChildren(...checks.map(row));
  if (scrollY && before < innerHeight) scrollBy(0, top() - before);
  drawFindings();
}

// Each row is filled as its answer comes, so that a silent server holds up no other.
async function check({ asks = false } = {}) {
  const round = ++rounds;
  const started = await startChecks(asks);
  if (round !== rounds) return;
  checks = started;
  for (const each of started) each.coming.then((result) => ((each.result = result), drawChecks()));
  drawChecks();
}

history.scrollRestoration = "manual";
allowSound();
const trial = guide(part("steps"), STEPS, occasion, (latest, { affectsChecks }) => {
  results = latest;
  drawFindings();
  if (affectsChecks) check();
});
part("begin").onclick = () => trial.reveal();
part("afresh").onclick = trial.clear;
part("again").onclick = () => check({ asks: true });
part("copy").onclick = async () => {
  const isCopied = await copyFrom(part("report")).catch(() => false);
  part("copied").textContent = isCopied ? "The report is copied." : "The browser would not copy it. Select the text below, and copy it yourself.";
};
addEventListener("online", () => check());
addEventListener("resize", fitReport);
check().then(() => trial.resumed && trial.reveal(trial.resumed));
