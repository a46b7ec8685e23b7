"""The built-in materials, found under any of their spellings."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from boltcad._base.errors import InputError, nearest
from boltcad._design.strengths import Material

from .spelling import OWN_FILE, any_alphabet, as_latin, did_you_mean, fuller_names, squeezed
from .tables import text

# Shear over ultimate strength, on the safe side: von Mises' share for ferrous and nickel alloys, Tresca's for the
# others, and for brittle iron the tension that pure shear causes.
SHEAR_SHARES = {
    **dict.fromkeys(("steel", "stainless", "ductile iron", "nickel"), 0.577),
    **dict.fromkeys(("aluminium", "copper", "titanium"), 0.5),
    "grey cast iron": 1.0,
}
_CONSTANTS = ("family", "modulus", "poisson", "density", "expansion")
# What may stand round the number of an alloy, by family. "AISI A2" is a tool steel, so a stainless one needs a digit.
_DRESSED = {
    "steel": r"(?:steel)?(?:aisi|sae|astm|asme|en)?(?:s(?=a\d)|c(?=10))?(.+?)(?:carbon|alloy)?(?:steel)?",
    "stainless": r"(?:stainless(?:steel)?|ss|sus)?(?:aisi|type)?(\d.+?)(?:stainless(?:steel)?|ss)?",
    "aluminium": r"(?:aluminium|alu?|aa|(?:en)?aw)?(\d.+?)(?:aluminium|alu?)?",
    "copper": r"(?:brass)?(c.+?)(?:brass)?",
}


@cache
def _records() -> dict[str, dict[str, Any]]:
    return tomllib.loads(text("materials.toml"))


@cache
def built_in() -> dict[str, Material]:
    return {name: _material(name, record) for name, record in _records().items()}


def _constants(record: Mapping[str, Any]) -> dict[str, Any]:
    inherited = _constants(_records()[record["like"]]) if "like" in record else {}
    return inherited | {key: record[key] for key in _CONSTANTS if key in record}


def _material(name: str, record: Mapping[str, Any]) -> Material:
    record = {**_constants(record), **record}
    figures: dict[str, Any] = {key: float(value) for key, value in record.items() if isinstance(value, int | float)}
    figures["thicker"] = tuple((float(up_to), float(strength)) for up_to, strength in record.get("thicker", ()))
    return with_shear(Material(name=name, family=record["family"], source=record["source"], **figures))


def with_shear(material: Material) -> Material:
    """A metal that lacks a shear strength takes a share of its ultimate. What may be no metal is left as it is."""
    share = SHEAR_SHARES.get(material.family)
    if material.shear or not (share and material.ultimate):
        return material
    return replace(material, shear=share * material.ultimate, shear_assumed=True)


@cache
def _names() -> dict[str, str]:
    """Every listed spelling, with the name that it stands for."""
    return {alias: name for name, record in _records().items() for alias in (name, *record.get("also", ()))}


def _squeezed(name: str) -> str:
    return re.sub(r"(?<=\d)(?:grade|gr\.?)(?=\d)", "", squeezed(name))


@cache
def _squeezed_names() -> dict[str, str]:
    return {_squeezed(alias): name for alias, name in _names().items()}


@cache
def _groups() -> dict[str, str]:
    return {group: name for name, record in _records().items() for group in record.get("weakest_of", ())}


def built_in_name(typed: str) -> str | None:
    """The catalogue's own name for what was typed, if it has one."""
    if typed in _records():
        return typed
    key = _squeezed(typed)
    if name := _squeezed_names().get(key) or _squeezed_names().get(as_latin(key)):
        return name
    russian = ((alias, name) for alias, name in _names().items() if not alias.isascii())
    return next((name for alias, name in russian if any_alphabet(alias).fullmatch(key)), None)


def _stand_in(typed: str) -> str | None:
    """The entry for a name without its form or grade, or with words such as AISI and aluminium round it."""
    key, known = _squeezed(typed), _squeezed_names() | {squeezed(group): name for group, name in _groups().items()}
    for family, pattern in _DRESSED.items():
        match = re.fullmatch(pattern, key)
        if match and (name := known.get(match[1])) and built_in()[name].family == family and match[1] != "steel":
            return name
    return known.get(key)


def weakest_like(material: Material) -> Material | None:
    """The weakest of its family that is listed with a strength."""
    known = [each for each in built_in().values() if each.family == material.family and each.strength]
    return min(known, key=lambda each: each.strength or 0.0, default=None)


def key_of(typed: str) -> str:
    """What all the spellings of one material have in common."""
    return built_in_name(typed) or squeezed(typed)


def find(name: str, own: Mapping[str, Material]) -> Material:
    """The material that `name` spells; the user's `own`, held by `key_of`, come first."""
    key = key_of(name)
    if key not in own and key not in built_in():
        key = _stand_in(name) or key
    if found := own.get(key) or built_in().get(key):
        return found
    raise InputError(
        f"not a material in the catalogue; {did_you_mean(_meant(name, own))}see `boltcad catalog materials`, or give "
        f'its properties, like {{ base = "steel", yield = "350 MPa", ultimate = "500 MPa" }}. {OWN_FILE}'
    )


def _meant(typed: str, own: Mapping[str, Material]) -> list[str]:
    """A name that is merely similar may be a far weaker metal, so only a missing word or a slip in one is mended."""
    names = [*(material.name for material in own.values()), *built_in()]
    if re.search(r"\d", typed):
        return fuller_names(typed, names)
    in_words = [name for name in (*names, *_names(), *_groups()) if not re.search(r"\d", name)]
    if fuller := fuller_names(typed, in_words):  # "Inconel" alone need not be 718
        return list({_stand_in(name) or name: name for name in reversed(fuller)}.values())[::-1]
    slip = nearest(typed, (name for name in in_words if name[0].casefold() == typed[:1].casefold()), likeness=0.86)
    return [slip] if slip else []
