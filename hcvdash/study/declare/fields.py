"""What one cell of an input holds: how it is read from a file or a form, and shown again."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from hcvdash.errors import InputError, suggestion
from hcvdash.study.declare.axes import Named, age_band, band_name
from hcvdash.tables.cells.numbers import parse_number


class Field:
    def parse(self, raw: Any) -> Any:
        """The checked value of what a study file holds."""
        raise NotImplementedError

    def read(self, text: str) -> Any:
        """The checked value of what a person typed."""
        return self.parse(text)

    def show(self, value: Any) -> str:
        """Text that `read` takes back."""
        return str(value)

    def allowed(self) -> str:
        """What may be given, in words."""
        raise NotImplementedError


def _text(raw: Any, wanted: str) -> str:
    if raw is None or isinstance(raw, Mapping | list | tuple):
        given = "nothing" if raw is None else "a table" if isinstance(raw, Mapping) else "a list"
        raise InputError(f"{given} was given, but {wanted} is needed.")
    return str(raw).strip()


@dataclass(frozen=True)
class Number(Field):
    least: float = 0
    most: float = 1e15
    percent: bool = False
    """Shown as a percentage. A number without a percent sign is always a fraction."""
    grouped: bool = False
    """People or money: shown as 2,600, so that is also how a typed 2,600 is read."""
    whole: bool = False
    people: bool = False
    """A typed 0.3 is then refused: it was meant as a share, not as part of one person."""

    def within(self, least: float, most: float) -> "Number":
        return replace(self, least=least, most=most)

    def parse(self, raw: Any) -> float:
        if isinstance(raw, int | float) and not isinstance(raw, bool):
            return self._checked(raw, str(raw))
        text = _text(raw, "a number")
        return self._checked(parse_number(text, decimal="."), text)

    def read(self, text: str) -> float:
        marks = {"thousands": ","} if self.grouped else {"decimal": "."}
        number, text = parse_number(text, **marks), text.strip()
        if self.people and 0 < number < 1 and not text.endswith("%"):
            raise InputError(f"{text} looks like a share, but a number of people is needed here, such as 3,000.")
        return self._checked(number, text)

    def show(self, value: float) -> str:
        if self.percent:
            return f"{_digits(value * 100, 6)}%"
        if not self.grouped:
            return _digits(value, 6)
        return f"{value:,.2f}".removesuffix(".00") if value >= 1 or value == 0 else _digits(value, 4)

    def allowed(self) -> str:
        if self.most >= 1e15:
            return f"{self.show(self.least)} or more"
        return f"{self.show(self.least)} to {self.show(self.most)}"

    def _checked(self, number: float, text: str) -> float:
        if text.endswith("%") and not self.percent:
            raise InputError(f"{text} is a percentage, but a plain number is needed here.")
        if not self.least <= number <= self.most:
            if self.percent and not text.endswith("%"):
                hint = f" For {text} percent, write {text}%." if self.least <= number / 100 <= self.most else ""
                bounds = f"{self.least:g} to {self.most:g} ({self.allowed()})"
                raise InputError(f"{text} is outside the allowed {bounds}.{hint}")
            bounds = self.allowed() if number <= self.least or self.most < 1e15 else f"at most {self.most:g}"
            raise InputError(f"{text} is not allowed. Allowed: {bounds}.")
        if self.whole and number != int(number):
            raise InputError(f"{text} is not a whole number.")
        return int(number) if self.whole else float(number)


def _digits(value: float, significant: int) -> str:
    """Rounded, and with no exponent."""
    return f"{float(f'{value:.{significant}g}'):.12f}".rstrip("0").rstrip(".")


PROBABILITY = Number(0, 1, percent=True)
COUNT = Number(grouped=True)
PEOPLE = Number(grouped=True, people=True)
MONEY = Number(grouped=True)
RATIO = Number(0, 1000)
YEAR = Number(1900, 2200, whole=True)


@dataclass(frozen=True)
class Text(Field):
    longest: int = 200
    lines: bool = False

    def parse(self, raw: Any) -> str:
        text = _text(raw, "text")
        text = text.replace("\r", "") if self.lines else " ".join(text.split())
        if not text:
            raise InputError("it is empty.")
        if len(text) > self.longest:
            raise InputError(f"it has {len(text):,} characters. Allowed: {self.allowed()}.")
        if re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text):
            raise InputError(f"{text[:40]!a} holds a control character. Remove it.")
        return text

    def allowed(self) -> str:
        return f"up to {self.longest:,} characters"


@dataclass(frozen=True)
class Choice(Field):
    options: Callable[[], Mapping[str, str]]
    """Gives labels by stored value. A function, because the list of countries is slow to load."""
    what: str = "one of the choices"

    def parse(self, raw: Any) -> str:
        text, options = _text(raw, self.what), self.options()
        for key, label in options.items():
            if text.casefold() in (key.casefold(), label.casefold()):
                return key
        advice = suggestion(text, [*options, *options.values()])
        meant = next((label for key, label in options.items() if key.isupper() and f"'{key}'?" in advice), "")
        raise InputError(f"'{text[:40]}' is not {self.what}. {advice}{f' That is {meant}.' if meant else ''}")

    def show(self, value: str) -> str:
        return self.options()[value]

    def allowed(self) -> str:
        options = self.options()
        return " or ".join(f"`{key}`" for key in options) if len(options) < 10 else self.what


@dataclass(frozen=True)
class Flag(Field):
    def parse(self, raw: Any) -> bool:
        text = _text(raw, "yes or no")
        if text.lower() not in ("true", "yes", "false", "no"):
            raise InputError(f"'{text[:40]}' is neither yes nor no.")
        return text.lower() in ("true", "yes")

    def show(self, value: bool) -> str:
        return "Yes" if value else "No"

    def allowed(self) -> str:
        return "yes or no"


@dataclass(frozen=True)
class AgeRange(Field):
    def parse(self, raw: Any) -> str:
        text = _text(raw, "a range of ages")
        if band := age_band(text):
            return band_name(*band)
        raise InputError(f"'{text[:40]}' is not {self.allowed()}.")

    def allowed(self) -> str:
        return "a range of ages up to 100, such as 15-84 or 18+"


@dataclass(frozen=True)
class Several(Field):
    """Any of the members of an axis, such as the stages that may be treated. F0-F4 is a run of them."""

    of: Named

    def parse(self, raw: Any) -> tuple[str, ...]:
        if not isinstance(raw, list | tuple):
            text = re.sub(r"\s*[-–]\s*", "-", _text(raw, "a list"))
            raw = [] if text.lower() in ("nobody", "none") else re.findall(r"[^,;\s]+", text) or [text]
        members, chosen = list(self.of.labels), set()
        for item in raw:
            ends = [self.of.keys(end) for end in _text(item, "a name").split("-", 1)]
            if not all(ends) or members.index(ends[0][0]) > members.index(ends[-1][-1]):
                raise InputError(self.of.unknown(str(item)))
            chosen.update(members[members.index(ends[0][0]) : members.index(ends[-1][-1]) + 1])
        return tuple(member for member in members if member in chosen)

    def show(self, value: tuple[str, ...]) -> str:
        whole = {key: group for group, keys in self.of.groups.items() if set(keys) <= set(value) for key in keys}
        families = groupby(self.of.labels, lambda key: key in value and key.rstrip("0123456789"))
        runs = [list(dict.fromkeys(whole.get(key, key) for key in run)) for chosen, run in families if chosen]
        parts = [f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs]
        return ", ".join(parts).upper() or "Nobody"

    def allowed(self) -> str:
        return f"any of {', '.join(self.of.labels)}"
