"""The field screen's shell, its service worker and its manifest. None of them holds any data."""

import hashlib
import json
from dataclasses import dataclass

from flask import Blueprint, Response, jsonify, render_template
from flask.typing import ResponseReturnValue

from siteapp import shipped
from siteapp.qa.records import ROLES
from siteapp.web.access import public
from siteapp.web.joining import join_modules

blueprint = Blueprint("field", __name__)
_WORKER = shipped.STATIC / "field" / "sw.js"
_BLANK_SHELL = '{ version: "", files: [""] }'
_SCRIPT = "/static/field/joined.js"  # beside its modules, so that their relative addresses hold
_MADE = ("/field/", "/field/offline", "/field/manifest.webmanifest", _SCRIPT)
_OWN = ("field/*.css", "field/*.png", "vendor/qr/*.js")
_SHARED = ("base.css", "icon.svg")


@dataclass(frozen=True)
class _Shell:
    version: str  # a hash of every file, so that any change makes a new worker
    own: list[str]

    @property
    def shared(self) -> dict[str, str]:
        """Under addresses of their own, so that office pages never get the worker's older copy."""
        return {name: f"/static/{name}?shell={self.version}" for name in _SHARED}


def _script() -> str:
    return join_modules(shipped.STATIC / "field" / "app.js")


def _shell() -> _Shell:
    own = sorted(path for pattern in _OWN for path in shipped.STATIC.glob(pattern))
    templates = sorted((shipped.TEMPLATES / "field").glob("*.html"))
    digest = hashlib.sha256(_script().encode())
    for path in (*own, *templates, _WORKER, *(shipped.STATIC / name for name in _SHARED)):
        digest.update(path.read_bytes())
    addresses = [f"/static/{path.relative_to(shipped.STATIC).as_posix()}" for path in own]
    return _Shell(digest.hexdigest()[:16], addresses)


@blueprint.get("/field/")
@public
def screen() -> ResponseReturnValue:
    return render_template("field/shell.html", shell=_shell(), roles=ROLES)


@blueprint.get("/field/offline")
@public
def offline() -> ResponseReturnValue:
    return render_template("field/offline.html", shell=_shell())


@blueprint.get(_SCRIPT)
@public
def script() -> ResponseReturnValue:
    return Response(_script(), mimetype="text/javascript")


@blueprint.get("/sw.js")
@public
def worker() -> ResponseReturnValue:
    shell = _shell()
    filled = json.dumps({"version": shell.version, "files": [*_MADE, *shell.own, *shell.shared.values()]})
    source = _WORKER.read_text(encoding="utf-8").replace(_BLANK_SHELL, filled)
    return Response(source, mimetype="text/javascript")


@blueprint.get("/field/manifest.webmanifest")
@public
def manifest() -> ResponseReturnValue:
    icon = {"type": "image/png", "purpose": "any maskable"}
    response = jsonify(
        id="/field/",
        name="siteapp field",
        short_name="siteapp",
        start_url="/field/",
        scope="/",
        display="standalone",
        background_color="#16202b",
        theme_color="#16202b",
        icons=[{"src": f"/static/field/icon-{n}.png", "sizes": f"{n}x{n}", **icon} for n in (192, 512)],
    )
    response.mimetype = "application/manifest+json"
    return response
