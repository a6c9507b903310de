"""The page that a tag's QR code opens. It needs no JavaScript, and shows no names or photos."""

from collections.abc import Iterator

from flask import Blueprint, g, render_template
from flask.typing import ResponseReturnValue

from siteapp.qa.codes import read_code
from siteapp.qa.records import show_deadline, show_time
from siteapp.store.cases import Overview, load_overview
from siteapp.web.access import ask_to_sign_in, public, site, visitor

blueprint = Blueprint("tag", __name__)


def _answers(overview: Overview) -> Iterator[tuple[str, str, str]]:
    """May it be cast in, touched and loaded? Each as (state, answer, why)."""
    summary, stage, zone = overview.summary, overview.standing.stage, overview.project.programme.zone
    if stage == "signed":
        yield "pass", "May be cast in and loaded", f"Signed off {show_time(summary.signed_at, zone)}."
        return
    why = "Its sign-off is superseded." if overview.standing.superseded else "It is not signed off."
    yield "fail", "Do not cast in", why
    if summary.cure_unknown:
        yield "fail", "Do not disturb", "Its cure time is unknown."
    elif (summary.undisturbed_until or 0) > overview.now:
        yield "fail", "Do not disturb", f"Until {show_deadline(summary.undisturbed_until, zone)}."
    if stage == "ready":
        yield "ready", "May be loaded", "Every bar is cured, and the tests are complete."
    elif stage == "to-test":
        yield "warning", "Proof loads only", "Every bar is cured, but the tests are not complete."
    elif stage == "curing" and not summary.cure_unknown:
        yield "fail", "Do not load", f"Curing until {show_deadline(summary.cured_at, zone)}."
    else:
        yield (
            "fail",
            "Do not load",
            "It is on hold." if stage == "held" else "The work or its record is incomplete.",
        )


@blueprint.get("/t/<code>")
@public
def show(code: str) -> ResponseReturnValue:
    overview = load_overview(site(), read_code(code))
    if overview.project.private_tags and visitor() is None:
        return ask_to_sign_in()
    g.project = overview.project
    return render_template("tag.html", overview=overview, answers=_answers(overview), demo=site().is_demo)
