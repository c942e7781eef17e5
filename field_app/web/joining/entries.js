// The events of a tally, a tag, a category and their Undo, as the app's commands write them.
import { newId } from "./records.js";

// Each command resolves to the function that takes it back.
export function entriesIn(records, sector, position) {
  const record = (...facts) => records.record(facts, position);
  const undo = (id, ...echoes) => record(["entry.undone", { events: [id] }], ...echoes);

  // What this device holds of a tag. Every Undo has an echo, so `replaces` alone says what stands.
  async function lookUp(tag) {
    const events = await records.aboutPatients();
    const replaced = new Set(events.flatMap((event) => event.body.replaces ?? []));
    const standing = events.filter((event) => !replaced.has(event.id));
    const tagged = standing.filter((event) => event.kind === "patient.tagged" && event.body.tag === tag);
    const ids = tagged.map((event) => event.body.record).sort();
    const about = standing.filter((event) => ids.includes(event.body.record));
    const sectors = about.map((event) => event.body.sector).filter(Boolean);
    const elsewhere = sectors.includes(sector) ? undefined : sectors[0];
    const triages = about.filter((event) => event.body.category);
    // Nobody here has seen another crew's category, and a tag elsewhere may be another person's.
    const own = triages.filter((event) => event.writer === records.writer && !elsewhere);
    const others = triages.filter((event) => !own.includes(event));
    return { isKnown: ids.length > 0, id: elsewhere ? undefined : ids[0], elsewhere, own, others };
  }

  async function tally(category) {
    const [id] = await record(["tally.made", { sector, category }]);
    return () => undo(id, ["tally.withdrawn", { replaces: [id], echo: "", sector }]);
  }

  async function create(tag, category) {
    const id = newId();
    const events = await record(
      ["patient.tagged", { record: id, tag }],
      ["patient.found", { record: id, sector }],
      ...(category ? [["patient.triaged", { record: id, category }]] : []),
    );
    return () => record(["patient.withdrawn", { replaces: events.sort(), record: id }]);
  }

  async function retriage({ id: patient, own }, category) {
    const seen = own.flatMap((event) => [event.body.echo, event.id]).filter(Boolean);
    const replacing = seen.length ? { replaces: seen } : {};
    const [id] = await record(["patient.triaged", { ...replacing, record: patient, category }]);
    const echo = ({ id: earlier, body }) => [
      "patient.triaged",
      { replaces: [id], echo: body.echo ?? earlier, record: body.record, category: body.category, undoes: id },
    ];
    const blank = { id: "", body: { record: patient, category: null } };
    return () => undo(id, ...(own.length ? own : [blank]).map(echo));
  }

  const triage = (tag, known, category) => (known.id ? retriage(known, category) : create(tag, category));
  return { lookUp, tally, create, triage };
}
