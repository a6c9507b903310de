"""What a withdrawal, a move or the answer to one must say, whether it comes from a tablet or the office."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from siteapp.qa.records import OFFICE_KINDS, TESTERS, Record
from siteapp.qa.taking_back import MOVE, REVIEW, WITHDRAW
from siteapp.store.log import find_record
from siteapp.store.revisions import revisions_of
from siteapp.store.site import Site

MAX_RECORDS = 500
RecordId = Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]{1,64}(\.[A-Za-z0-9_-]{1,64})?$")]


class _Values(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")


class _Withdrawal(_Values):
    records: Annotated[list[RecordId], Field(min_length=1, max_length=MAX_RECORDS)]
    undo: bool = False


class _Move(_Values):
    records: Annotated[list[RecordId], Field(min_length=1, max_length=MAX_RECORDS)]
    to: Annotated[str, Field(max_length=64)]
    mark: Annotated[str, Field(max_length=1000)]  # of that connection, as the author saw it
    shift: Annotated[int, Field(gt=-100, lt=100)] = 0  # added to each record's attempt


class _Review(_Values):
    request: RecordId
    confirmed: bool


REQUEST_KINDS: dict[str, type[_Values]] = {WITHDRAW: _Withdrawal, MOVE: _Move, REVIEW: _Review}


def read_request(site: Site, record: Record) -> dict[str, Any]:
    """The values as they are stored. Raises ValueError. What they name may arrive later."""
    values = REQUEST_KINDS[record.kind].model_validate(record.values).model_dump()
    if record.replaces:
        raise ValueError("Only site work can be corrected.")
    if record.kind == REVIEW:
        if record.role not in TESTERS:
            raise ValueError("Only an inspector or an engineer answers a request.")
        return values
    if not (record.reason or values.get("undo")):
        raise ValueError("Give a reason for taking work back.")
    for named in filter(None, (find_record(site, each) for each in values["records"])):
        if named.kind in OFFICE_KINDS or named.connection != record.connection:
            raise ValueError("Only this connection's own site work can be taken back.")
    if record.kind == MOVE:
        _check_destination(site, record, values["to"], values["mark"])
    return values


def _check_destination(site: Site, move: Record, code: str, mark: str) -> None:
    sql = "SELECT project FROM connections WHERE code = ?"
    if code == move.connection or site.value(sql, code) != site.value(sql, move.connection):
        raise ValueError("Work moves only to another connection of the same project.")
    revisions = revisions_of(site, code)
    if mark not in {revision.spec.mark for revision in revisions}:
        raise ValueError("The mark is not that of the connection to move to.")
    if max(move.bars) > (highest := max(revision.spec.bars for revision in revisions)):
        raise ValueError(f"{mark} has no bar {max(move.bars)}: its bars run from 1 to {highest}.")
