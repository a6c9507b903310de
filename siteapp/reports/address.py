"""The address that a QR code opens."""

import ipaddress
import re
from contextlib import suppress
from urllib.parse import urlsplit

from siteapp.rules.inputs import InputError

MAX_ADDRESS = 100  # a longer one makes the squares too fine for a dusty label
LOCAL_WARNING = (
    "These QR codes point at localhost, which a phone's camera cannot open. "
    "Give the address that phones and tablets use for this server."
)
_ADDRESS = re.compile(r"https?://([\w.-]+|\[[0-9a-f:.]+\])(:\d{1,5})?(/[\w.~%/-]*)?", re.ASCII | re.I)


def read_base_url(text: str, name: str = "base_url") -> str:
    """The server's address without a closing slash. Raises InputError for the field `name`."""
    text = text.strip().rstrip("/")
    if len(text) > MAX_ADDRESS:
        raise InputError({name: f"The address has {len(text)} characters. Use at most {MAX_ADDRESS}."})
    with suppress(ValueError):
        if _ADDRESS.fullmatch(text) and urlsplit(text).port != 0:
            return text
    raise InputError({name: "Give the server's address, such as https://site.local:8000, and nothing more."})


def is_local(base_url: str) -> bool:
    """Whether only the server's own machine can open it."""
    try:
        host = (urlsplit(base_url).hostname or "").removesuffix(".")
        if host.rpartition(".")[2] == "localhost":
            return True
        address = ipaddress.ip_address(host)
    except ValueError:
        return False
    return address.is_loopback or address.is_unspecified


def tag_url(base_url: str, code: str) -> str:
    return f"{base_url}/t/{code}"
