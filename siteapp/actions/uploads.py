"""Receiving records from tablets. A fact is never refused: only what is malformed or unauthorised."""

import hmac
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from siteapp.actions.disabling import note_if_disabled
from siteapp.actions.moving import complete_moves
from siteapp.actions.requests import REQUEST_KINDS, RecordId, read_request
from siteapp.actions.tablet_signing import TABLET_SIGNING_KINDS, answer_signatures, read_signing
from siteapp.qa.duties import CONDITION_DONE
from siteapp.qa.records import TESTERS, Clock, Record
from siteapp.qa.revision import Revision
from siteapp.qa.witness import WITNESS, read_statement
from siteapp.rules.inputs import InputError, clean_text
from siteapp.rules.spec import MAX_BARS
from siteapp.store.log import append, find_record, records_of
from siteapp.store.people import Person, find_person, voucher
from siteapp.store.photos import has_photo
from siteapp.store.projects import get_project
from siteapp.store.revisions import revisions_of
from siteapp.store.site import Site
from siteapp.store.summaries import refresh

MAX_BATCH = 500
MAX_PHOTOS = 20
MAX_CREW = 500
MAX_TEXT = 10_000
_YEAR_2100 = 4_102_444_800_000

Id = Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]{1,64}$")]
Time = Annotated[int, Field(ge=0, le=_YEAR_2100)]
Text = Annotated[str, Field(max_length=MAX_TEXT)]


class _Sent(BaseModel):
    """A record as a device sends it. Unknown keys are refused, as dropping them would lose something."""

    model_config = ConfigDict(strict=True, extra="forbid")
    id: Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]{16,64}$")]
    connection: Id
    revision: Id
    kind: Id
    bars: Annotated[list[Annotated[int, Field(ge=1)]], Field(min_length=1, max_length=2 * MAX_BARS)]
    attempt: Annotated[int, Field(ge=1, le=100)] = 1
    values: dict[str, Any]
    photos: Annotated[
        list[Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]], Field(max_length=MAX_PHOTOS)
    ] = []
    author: Id
    device: Id
    device_time: Time
    clock_offset: Annotated[int, Field(ge=-_YEAR_2100, le=_YEAR_2100)] | None = None
    replaces: RecordId | None = None
    reason: Text = ""
    note: Text = ""
    plan: Id | None = None
    crew: Annotated[list[Id], Field(max_length=MAX_CREW)] = []


class _Batch(BaseModel):
    model_config = ConfigDict(strict=True)
    records: Annotated[list[Any], Field(max_length=MAX_BATCH)]
    device: Id | None = None
    sent_at: Time | None = None
    vouchers: dict[str, Id] = {}


@dataclass
class Receipt:
    accepted: list[str] = field(default_factory=list)  # stored now or before
    rejected: list[dict[str, Any]] = field(default_factory=list)  # index, id, reason
    missing_photos: list[str] = field(default_factory=list)
    new: int = 0


def _explain(error: ValidationError) -> str:
    first = error.errors()[0]
    place = ".".join(clean_text(str(part))[:40] for part in first["loc"])
    return f"{place}: {first['msg']}." if place else "This must be a JSON object."


def receive(site: Site, sender: Person, data: object) -> Receipt:
    """Store a batch. Returns only once it is on disk. Raises InputError if the batch itself is malformed.

    A batch that came by file has no `sent_at`, as it says nothing of the device's clock.
    """
    received = site.now()
    try:
        batch = _Batch.model_validate(data)
    except ValidationError as error:
        raise InputError(f"The batch cannot be read. {_explain(error)}") from None
    upload_offset = received - batch.sent_at if batch.sent_at is not None else None

    receipt = Receipt()
    touched = defaultdict(set)
    photos: set[str] = set()
    with site.write():
        for index, raw in enumerate(batch.records):
            try:
                sent = _Sent.model_validate(raw)
                measured = upload_offset if sent.device == batch.device else None
                record = _record(
                    site,
                    sent,
                    sender,
                    Clock(
                        device_time=sent.device_time,
                        offset=sent.clock_offset,
                        upload_offset=measured,
                        received=received,
                    ),
                )
                if (stored := find_record(site, record.id)) is None:
                    _authorise(site, record, sender, batch.vouchers.get(record.author, ""))
                    project_id = site.value("SELECT project FROM connections WHERE code = ?", sent.connection)
                    note_if_disabled(site, project_id, record)
                    append(site, project_id, record)
                    touched[project_id].add(sent.connection)
                    receipt.new += 1
                elif stored.digest != record.digest:
                    raise ValueError("Conflict: another record with this id is already stored.")
            except ValueError as error:
                reason = _explain(error) if isinstance(error, ValidationError) else str(error)
                named = raw.get("id") if isinstance(raw, dict) else None
                named = named[:64] if isinstance(named, str) else None
                receipt.rejected.append({"index": index, "id": named, "reason": reason})
            else:
                receipt.accepted.append(record.id)
                photos.update(record.photos)
        for project_id, codes in touched.items():
            project = get_project(site, project_id)
            refresh(site, project, complete_moves(site, project, codes))
    answer_signatures(site)
    receipt.missing_photos = sorted(photo for photo in photos if not has_photo(site, photo))
    return receipt


def _record(site: Site, sent: _Sent, sender: Person, clock: Clock) -> Record:
    revisions = revisions_of(site, sent.connection)
    revision = next((revision for revision in revisions if revision.id == sent.revision), None)
    if revision is None:
        raise ValueError(f"This site has no such {'revision' if revisions else 'connection'}.")
    step = CONDITION_DONE if sent.kind == CONDITION_DONE.id else revision.checklist.get(sent.kind)
    if step is None and sent.kind not in (*REQUEST_KINDS, *TABLET_SIGNING_KINDS, WITNESS):
        raise ValueError(f"“{sent.kind}” is not a step of the checklist.")
    if not clock.earliest >= 0:
        raise ValueError("The time and the clock offset together are before 1970.")
    _check_bars(site, sent, revisions)
    author = sender if sent.author == sender.id else find_person(site, sent.author)
    if author is None:
        raise ValueError("This site does not know the record's author.")
    if sent.replaces and step is CONDITION_DONE:
        raise ValueError("A condition that is done cannot be corrected. Raise a finding instead.")
    if sent.replaces and not clean_text(sent.reason):
        raise ValueError("A correction needs a reason.")
    record = Record(
        id=sent.id,
        kind=sent.kind,
        clock=clock,
        author=author.id,
        author_name=author.name,
        role=author.role,
        connection=sent.connection,
        revision=sent.revision,
        bars=tuple(sorted(set(sent.bars))),
        attempt=sent.attempt,
        values=step.accept(sent.values) if step else sent.values,
        photos=tuple(dict.fromkeys(sent.photos)),
        replaces=sent.replaces,
        reason=clean_text(sent.reason),
        note=clean_text(sent.note),
        plan=sent.plan,
        sender=sender.id,
        sender_name=sender.name,
        device=sent.device,
        crew={member: _name_of(site, member) for member in sent.crew if member != author.id},
    )
    if record.kind in TABLET_SIGNING_KINDS:
        return read_signing(record)
    if record.kind == WITNESS:
        return replace(record, values=read_statement(record))
    return record if step else replace(record, values=read_request(site, record))


def _name_of(site: Site, person_id: str) -> str:
    """A restored site may lack someone, which is no reason to refuse the work."""
    person = find_person(site, person_id)
    return person.name if person else "someone unknown to this site"


def _check_bars(site: Site, sent: _Sent, revisions: list[Revision]) -> None:
    if sent.kind == "proof" and len(sent.bars) != 1:
        raise ValueError("A proof load is of one bar.")
    highest = max(revision.spec.bars for revision in revisions)
    if max(sent.bars) > highest:
        decisions = [record for record in records_of(site, sent.connection) if record.kind == "decision"]
        highest += len({bar for d in decisions if d.values["outcome"] == "abandon" for bar in d.bars})
    if max(sent.bars) > highest:
        raise ValueError(f"This connection's bars run from 1 to {highest}.")


def _authorise(site: Site, record: Record, sender: Person, given_voucher: str) -> None:
    if record.author != sender.id and not hmac.compare_digest(given_voucher, voucher(site, record.author)):
        raise ValueError(f"Nothing shows that {record.author_name} made this. They must sign in and send it.")
    if record.kind == "proof" and record.role not in TESTERS:
        raise ValueError("Only an inspector or an engineer records a proof load.")
    original = find_record(site, record.replaces) if record.replaces else None
    if original and (original.connection, original.kind) != (record.connection, record.kind):
        raise ValueError(
            "A correction must be of the same connection and step as the record that it replaces."
        )
