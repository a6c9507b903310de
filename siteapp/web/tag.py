"""The page that a tag's QR code opens. It needs no JavaScript, and shows no names or photos."""

from flask import Blueprint, g, render_template
from flask.typing import ResponseReturnValue

from siteapp.qa.codes import read_code
from siteapp.store.cases import load_overview
from siteapp.web.access import ask_to_sign_in, public, site, visitor

blueprint = Blueprint("tag", __name__)


@blueprint.get("/t/<code>")
@public
def show(code: str) -> ResponseReturnValue:
    overview = load_overview(site(), read_code(code))
    if overview.project.private_tags and visitor() is None:
        return ask_to_sign_in()
    g.project = overview.project
    return render_template("tag.html", overview=overview)
