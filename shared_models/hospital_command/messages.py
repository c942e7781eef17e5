"""The Emergency Incident Message: sent to a position, received, and perhaps forwarded."""

from dataclasses import dataclass

from shared_models.access.jobs import Job
from shared_models.centers.chart import covered_by, held_by
from shared_models.centers.editing import Edit
from shared_models.centers.entries import Entry
from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Center, Entries, Section, own
from shared_models.hospital_command.sheets import SHEETS
from shared_models.hospital_command.staffing import who
from shared_models.incident.devices import device_label
from shared_models.organisation.positions import assignments, holder_of
from shared_models.organisation.rewording import key_of
from shared_models.text import name_key

PRIORITIES = ("Urgent-Top", "Non Urgent-Moderate", "Informational-Low")
MESSAGE = Section(
    "message",
    "Emergency Incident Message",
    (
        Field("to", "To", required=True),
        Field("message", "Message", Kind.LINES, required=True, personal=True),
        Field("priority", "Priority", choices=PRIORITIES),
        Field("from", "From"),
    ),
    verb="Send",
)


def _receipt(prefix: str, label: str, *, forwards: bool = True) -> Section:
    fields = (
        Field(f"{prefix}received_by", f"{label}Received By", required=True),
        Field(f"{prefix}received_ms", f"{label}Time Received", Kind.PAST),
        Field(f"{prefix}comments", f"{label}Comments", Kind.LINES, personal=True),
        Field(f"{prefix}forward_to", f"{label}Forward To"),
    )
    return Section(MESSAGE.key, "Receipt", fields if forwards else fields[:-1], verb="Save")


RECEIPTS = (
    _receipt("", ""),
    _receipt("second_", "Then: "),
    *(_receipt(f"hand{hand}_", f"Hand {hand}: ", forwards=hand < 9) for hand in range(3, 10)),
)


@dataclass(frozen=True)
class IncidentMessage:
    entry: Entry

    @property
    def receipts(self) -> int:
        return sum(1 for section in RECEIPTS if self.entry[section.fields[0].key])

    @property
    def is_urgent(self) -> bool:
        return self.entry["priority"] == PRIORITIES[0]

    @property
    def awaited_by(self) -> str:
        """The position that has yet to say that it has the message. Blank once it is delivered."""
        if not self.receipts:
            return self.entry["to"]
        last = RECEIPTS[self.receipts - 1].fields[-1].key
        return self.entry[last] if last.endswith("forward_to") else ""


def messages_of(center: Center) -> list[IncidentMessage]:
    """Those not yet received first, the most urgent at the top; then the newest."""

    def order(message: IncidentMessage) -> tuple[int, int]:
        priority = message.entry["priority"]
        rank = PRIORITIES.index(priority) if priority in PRIORITIES else 1
        if message.awaited_by:
            return rank, message.entry.first_ms
        return len(PRIORITIES), -message.entry.first_ms

    return sorted(map(IncidentMessage, center.entries(MESSAGE)), key=order)


def for_this_device(center: Center) -> list[IncidentMessage]:
    """An unfilled position's go to whoever covers it. With no device for that, they go to all."""
    mine, titles = held_by(center, SHEETS), {name_key(sheet.title): sheet.title for sheet in SHEETS}
    titles |= {name_key(key_of(title)): title for title in titles.values()}

    def is_mine(message: IncidentMessage) -> bool:
        title = titles.get(name_key(message.awaited_by), "")
        if title and not holder_of(center.own, title):
            title = covered_by(center.own, SHEETS, title)
        has_device = any(event.fact.device for event in assignments(center.own, title))
        return title in mine if has_device else message.entry.events[-1].writer != center.device

    return [message for message in messages_of(center) if message.awaited_by and is_mine(message)]


def addressees(center: Center) -> list[str]:
    return [
        sheet.title for sheet in SHEETS if holder_of(center.own, sheet.title) or not sheet.superior
    ]


def message_form(center: Center) -> Entries:
    sender = who(center)
    start = {"from": sender["position"] or sender["name"], "priority": PRIORITIES[1]}
    return own(center, MESSAGE, start, suggestions={"to": addressees(center)})


def receipt_of(center: Center, message: IncidentMessage, job: Job) -> Edit:
    """The one that is awaited, or else the last."""
    step = RECEIPTS[message.receipts if message.awaited_by else message.receipts - 1]
    by, when, *_, last = (field.key for field in step.fields)
    name = who(center)["name"] or device_label(center.own, center.device, job.position)
    proposed = {by: name, when: str(center.clock.now_ms)} if message.awaited_by else {}
    forwarding = {last: addressees(center)} if last.endswith("forward_to") else {}
    part = own(center, MESSAGE, suggestions=forwarding)
    return Edit(part, message.entry.id, message.entry, step, proposed)


def whole_message(center: Center) -> Entries:
    sent = Field(
        "sent", "Date & Time", worked_out=lambda entry: center.clock.local_time(entry.first_ms)
    )
    hands = RECEIPTS[: max([2, *(message.receipts for message in messages_of(center))])]
    fields = (*MESSAGE.fields, sent, *(field for section in hands for field in section.fields))
    section = Section(MESSAGE.key, "Message", fields, as_pages=True, is_final=True, verb="")
    return own(center, section)
