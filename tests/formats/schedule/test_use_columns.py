"""Application, service temperature and design reference, as people write them."""

import json

import pytest
from click.testing import CliRunner

from siteapp.commands.engineering import check
from siteapp.formats.schedule.reader import read_schedule
from siteapp.formats.tables import schedule_table, write_csv, write_xlsx
from siteapp.shipped import catalogue


def schedule(header, cells):
    return f"mark;bars;bar;depth_mm;adhesive;{header}\nA1;4;12;300;hit-re-500-v3;{cells}\n".encode()


def read(data):
    found = read_schedule(data, catalogue())
    assert found.problems == ()
    return found.rows[0].spec, " ".join(found.notes)


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("Application", "Simple support", "application", "simple-support"),
        ("APPLICATION", "simply supported", "application", "simple-support"),
        ("Joint type", "Moment-resisting", "application", "moment"),
        ("Connection type", "Cantilever", "application", "moment"),
        ("Connection type", "Lap", "kind", "lap"),
        ("Service temperature", "50/80", "service_temperature", "50/80"),
        ("Service temp. (°C)", "40 / 24", "service_temperature", "24/40"),
        ("Service temperature [C]", "50°C/80°C", "service_temperature", "50/80"),
        ("In-service temperature °C", "80 °C", "service_temperature", "80"),
        ("service_temperature_c", "max. 37,5", "service_temperature", "37.5"),
        ("Service temp", "−40 °C to +80 °C", "service_temperature", "80"),
        ("Service temp", "20-60", "service_temperature", "60"),
        ("Calc ref", "007", "design_ref", "007"),
        ("Calc. No.", "C-12 rev B", "design_ref", "C-12 rev B"),
        ("Design reference", "TBC", "design_ref", None),
        ("Design reference", "#REF!", "design_ref", None),
    ],
)
def test_usual_wording_is_read(header, cell, name, value):
    assert read(schedule(header, cell))[0].value(name) == value


@pytest.mark.parametrize(
    ("header", "cells", "noted"),
    [
        ("Air temperature (°F)", "70", "is ignored"),
        ("Calc ref;Design ref", ";x", "“Design ref” looks like an engineering input"),
    ],
)
def test_columns_in_a_schedules_own_words_are_noted_and_not_refused(header, cells, noted):
    spec, notes = read(schedule(header, cells))
    assert (spec.application, spec.service_temperature, spec.design_ref) == (None, None, None)
    assert noted in notes


@pytest.mark.parametrize(
    ("header", "cell", "line"),
    [
        ("Application", "Balcony", "Application not checked"),
        *(
            ("Service temperature", cell, "Service temperature not checked")
            for cell in ("ambient", "200 F", ">80", "500", "-60 to 40", "TBC")
        ),
    ],
)
def test_a_cell_that_cannot_be_read_is_named_in_the_result(header, cell, line):
    report = json.loads(CliRunner().invoke(check, ["-", "--json"], input=schedule(header, cell)).output)
    assert any(message.startswith(line) for message in report["connections"][0]["not_checked"])
    assert f"row 2 “{cell}”" in " ".join(report["notes"])


@pytest.mark.parametrize("cells", ["Lap;50/80;=C-12", "compression;-5;1.10", "Hanger;80;007", "Stair;hot;C1"])
def test_they_are_exported_and_read_back(cells):
    spec, _ = read(schedule("Application;Service temperature;Calc ref", cells))
    table = schedule_table([spec])
    assert read(write_csv(*table))[0] == read(write_xlsx({"Schedule": table}))[0] == spec


@pytest.mark.parametrize("header", ["Service temperature (°F)", "Operating temp, short term"])
def test_a_service_temperature_in_a_column_that_is_not_read_is_unknown(header):
    spec, notes = read(schedule(header, "200"))
    assert spec.service_temperature == "unknown"
    assert "is ignored" in notes


def test_check_shows_them():
    data = schedule("Application;Service temperature;Calc ref", "Moment;50/80;C-12")
    text = CliRunner().invoke(check, ["-"], input=data).output
    assert "Application: Moment; Service temperature: 50/80 °C; Design reference: C-12" in text
    (row,) = json.loads(CliRunner().invoke(check, ["-", "--json"], input=data).output)["connections"]
    assert (row["application"], row["service_temperature"], row["design_ref"]) == ("moment", "50/80", "C-12")
    assert row["assumptions"] == []
