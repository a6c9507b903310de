"""The read-only files that ship with the package, found alike in a checkout and in a wheel."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from siteapp.rules.adhesive import Adhesive, adhesive_from_data

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent
DATA = _ROOT / "data"
STATIC = _ROOT / "static"
TEMPLATES = _ROOT / "templates"


@cache
def read_data(name: str) -> dict[str, Any]:
    """A TOML file under data/."""
    return tomllib.loads((DATA / name).read_text(encoding="utf-8"))


@cache
def catalogue() -> dict[str, Adhesive]:
    """The shipped adhesives by id."""
    files = sorted((DATA / "adhesives").glob("*.toml"))
    products = [adhesive_from_data(read_data(f"adhesives/{file.name}")) for file in files]
    return {product.id: product for product in products}


def corrected_product(digest: str) -> Adhesive | None:
    """The catalogue's product, where the digest is that of an edition of it that has been corrected."""
    return catalogue().get(read_data("corrected-adhesives.toml").get(digest, ""))
