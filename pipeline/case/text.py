"""From the bytes of a file, as editors really save it, to TOML tables."""

import re
import tomllib
from pathlib import Path
from typing import Any

from pipeline.errors import InputError
from structures.encodings import decode

_LARGEST_FILE = 1_000_000  # bytes
_HINTS = (
    ("[\u201c\u201d\u2018\u2019\u201e]", 'Use straight quotes: "'),
    ("\u2212|\u2013", "Use the plain minus sign: -"),
    (r"=\s*-?\d+[, ']\d", "Write numbers with a decimal point and no thousands separator"),
    (
        r"=\s*-?[\d.]+\s*[a-zA-Z%]+\s*(#|$)",
        "Leave the unit out: values are in N, mm and MPa, or a mesh file's units",
    ),
    (r"=\s*-?\.\d|=\s*-?\d+\.\s*(#|$)", "Write a digit on each side of the decimal point"),
    (r"=\s*(?!true|false)[a-zA-Z]", "Put text in double quotes"),
    (r'".*\\', "Put text that holds a backslash in single quotes"),
)


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, "Check the path. `hullproof examples` lists cases to start from.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: this is not valid TOML: {error}{_show_line(text, str(error))}") from error
    except (RecursionError, ValueError) as error:
        raise InputError(f"{path}: a value is too long or too deeply nested. Simplify it.") from error


def read_text(path: Path, remedy: str = "Give its path from the case file's folder.") -> str:
    try:
        with path.open("rb") as file:
            raw = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). {remedy}") from error
    if len(raw) > _LARGEST_FILE:
        raise InputError(f"{path}: is over the limit of {_LARGEST_FILE:,} bytes. Is it the right file?")
    try:
        return decode(raw)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}: line {line} is not UTF-8, and the file does not say which code page it is in. "
            "Save it as UTF-8."
        ) from error


def _show_line(text: str, message: str) -> str:
    found = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(found[1]) - 1] if found else text.rstrip().rpartition("\n")[2]
    line = "".join(character if character.isprintable() else " " for character in line[:200]).strip()
    hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line)), "Correct this line")
    return f"\n  {line}\n{hint}."
