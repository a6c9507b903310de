"""Joins ES modules into one classic script, so that there is nothing to build.

A tablet starts far sooner from one file than from thirty, and Chromium compiles a classic script, but
not a module, ahead of time when a service worker stores it.
"""

import re
from graphlib import TopologicalSorter
from pathlib import Path

_IMPORT = re.compile(r'^import (?:\* as (\w+)|(\{[\w\s,]+\})) from "\./([\w-]+\.js)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:const|class|function|async function) (\w+))", re.MULTILINE)
# Anything else, such as a renaming or `export let`, would change its meaning.
_UNSUPPORTED = re.compile(r"^(?:import|export)\b.*|^const \{[^}]*\bas\b.*", re.MULTILINE)


def _wrap(name: str, source: str) -> str:
    exported = ", ".join(found[2] for found in _EXPORT.finditer(source))
    body = _IMPORT.sub(r'const \1\2 = modules["\3"];', _EXPORT.sub(r"\1", source))
    if found := _UNSUPPORTED.search(body):
        raise ValueError(f"{name} has an import or export that cannot be joined: {found[0]}")
    return f'modules["{name}"] = (() => {{\n{body}\nreturn {{ {exported} }};\n}})();\n'


def join_modules(entry: Path) -> str:
    """The entry and all that it imports from its own folder, which must hold no cycle."""
    sources: dict[str, str] = {}
    imports: dict[str, list[str]] = {}
    wanted = [entry.name]
    while wanted:
        if (name := wanted.pop()) not in sources:
            sources[name] = (entry.parent / name).read_text(encoding="utf-8")
            imports[name] = [found[3] for found in _IMPORT.finditer(sources[name])]
            wanted += imports[name]
    wrapped = (_wrap(name, sources[name]) for name in TopologicalSorter(imports).static_order())
    return "\n".join(('"use strict";\nconst modules = {};\n', *wrapped))
