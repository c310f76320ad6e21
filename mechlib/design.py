"""The reader's design: a flat, frozen dataclass whose fields carry a label and a unit."""

import dataclasses
import math
import typing
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, ClassVar

import numpy as np

from mechlib.errors import DesignError

Progress = Callable[[float], None]
"""Told the finished share of a long calculation, from 0 to 1."""


def no_progress(share: float) -> None:
    """The `Progress` of a caller that shows none."""


def entry(default: Any, label: str, unit: str = "", choices: tuple[str, ...] = ()) -> Any:
    """A design field. `default` is in library units; `unit` is the one that forms and files show."""
    return dataclasses.field(default=default, metadata={"label": label, "unit": unit, "choices": choices})


@dataclass(frozen=True)
class Entry:
    """What forms and files need to know of a field. `depth` is 1 for a tuple, 2 for a tuple of tuples."""

    name: str
    kind: type
    depth: int
    optional: bool
    label: str
    unit: str
    choices: tuple[str, ...]

    def checked(self, value: Any, depth: int | None = None) -> Any:
        """`value` as plain Python data of this entry's type."""
        if depth is None and value is None and self.optional:
            return None
        depth = self.depth if depth is None else depth
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if depth:
            if isinstance(value, list | tuple):
                return tuple(self.checked(item, depth - 1) for item in value)
            wanted = "a list of numbers" if depth == 1 else "a list of lists of numbers"
        elif self.kind is bool:
            if isinstance(value, bool):
                return value
            wanted = "true or false"
        elif self.kind is str:
            if isinstance(value, str) and (not self.choices or value in self.choices):
                return value
            wanted = f"one of {', '.join(map(repr, self.choices))}" if self.choices else "text"
        else:
            if _is_finite_number(value) and (self.kind is float or value == int(value)):
                return self.kind(value)
            wanted = "a finite number" if self.kind is float else "a whole number"
        raise DesignError(f"{self.name} is {value!r}; it must be {wanted}.")


def _is_finite_number(value: Any) -> bool:
    if isinstance(value, bool) or not isinstance(value, Real):
        return False
    return abs(int(value)) < 2**63 if isinstance(value, Integral) else math.isfinite(value)


@dataclass(frozen=True, kw_only=True)
class BaseDesign:
    """Base of each paper's `Design`.

    Fields are made with `entry` and typed float, int, bool, str, `tuple[float, ...]` or
    `tuple[tuple[float, ...], ...]`, each optionally `| None`. Types are checked here, mechanics by the model.
    """

    paper: ClassVar[str]
    name: str = entry("", "Name of the design")

    def __post_init__(self) -> None:
        for field in self.entries():
            object.__setattr__(self, field.name, field.checked(getattr(self, field.name)))

    @classmethod
    def entries(cls) -> list[Entry]:
        hints = typing.get_type_hints(cls)
        return [Entry(f.name, *_describe(hints[f.name]), **f.metadata) for f in dataclasses.fields(cls)]


def _describe(hint: Any) -> tuple[type, int, bool]:
    optional = type(None) in typing.get_args(hint)
    if optional:
        hint = typing.get_args(hint)[0]
    depth = 0
    while typing.get_origin(hint) is tuple:
        hint, depth = typing.get_args(hint)[0], depth + 1
    return hint, depth, optional
