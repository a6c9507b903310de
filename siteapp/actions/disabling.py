"""Disabling and enabling people. Verdicts rest on it, so it goes in the log of every project."""

from dataclasses import replace

from siteapp.qa.disabled import DISABLED, ENABLED, is_disabled
from siteapp.qa.records import Clock, Record
from siteapp.store import people
from siteapp.store.log import append, office_record
from siteapp.store.people import Person
from siteapp.store.projects import get_project, list_projects, touch_project
from siteapp.store.site import Site


def change_person(
    site: Site,
    by: Person,
    subject: Person,
    *,
    disabled: bool,
    password: str | None = None,
    role: str | None = None,
) -> None:
    """As `people.change_person`, and logs a change of `disabled`."""
    with site.write():
        before = people.find_person(site, subject.id)
        people.change_person(site, subject.id, password=password, role=role, disabled=disabled)
        if before and before.disabled != disabled:
            values = {"person": subject.id, "name": subject.name, "dated": True}
            for project in list_projects(site):
                _log(
                    site,
                    project.id,
                    office_record(site, by, DISABLED if disabled else ENABLED, values=values),
                )


def note_if_disabled(site: Site, project_id: int, record: Record) -> None:
    """Inside `site.write()`, as a record arrives: log a disabling of its author that this project lacks.

    Release 0.1.0 logged none, and a project may be younger than the disabling.
    """
    author = people.find_person(site, record.author)
    if not (author and author.disabled) or is_disabled(
        get_project(site, project_id).programme.spells, author.id
    ):
        return
    values = {"person": author.id, "name": author.name, "dated": False}
    note = office_record(site, people.SERVER, DISABLED, values=values)
    arrived = record.clock.received
    clock = Clock(device_time=arrived, offset=0, upload_offset=0, received=arrived)
    _log(site, project_id, replace(note, clock=clock))


def _log(site: Site, project_id: int, record: Record) -> None:
    append(site, project_id, record)
    # It bears only on work that is still to arrive.
    touch_project(site, project_id, rejudge=False)
