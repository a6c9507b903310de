"""When two spellings are the same name. static/field/judge/names.js makes the same key."""

import re
import unicodedata
from functools import lru_cache
from itertools import combinations

from siteapp.rules.adhesive import Adhesive

_MOST_MAKER_WORDS = 4


def words(text: str) -> list[str]:
    """Runs of letters and of digits, without case, accents or punctuation."""
    text = re.sub("[®™©\xad\u200b-\u200f\u2060\ufeff]", "", text[:300]).replace("+", " plus ")
    text = "".join(c for c in unicodedata.normalize("NFKD", text).casefold() if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|\d+", text)


def key(text: str) -> str:
    """What is left of a name once spacing no longer counts, except between two figures."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words(text)))


@lru_cache(maxsize=1000)
def _short_names(name: str) -> frozenset[str]:
    """The name with any of the maker's words left out: "RE 500 V3" of "Hilti HIT-RE 500 V3"."""
    found = set()
    for spelling in (name, name.lower().translate(str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"}))):
        parts = words(spelling)
        figure = next((index for index, part in enumerate(parts) if part.isdecimal()), None)
        optional = min(len(parts) > 2 if figure is None else max(figure - 1, 0), _MOST_MAKER_WORDS)
        for count in range(optional + 1):
            for kept in combinations(parts[:optional], count):
                found.add(key(" ".join((*kept, *parts[optional:]))))
    return frozenset(found - {""})


def names_of(product: Adhesive) -> frozenset[str]:
    """The keys of all that the product may be called."""
    return _short_names(product.name) | {key(product.id)}
