"""A live panel as the Python that opens it again.

from mechlib.cam import Case, figures               the imports that the calls need

panel = figures.figure_1.live(case=Case(r_end=90))  the call that opened it
panel.set(roller_radius=8)                          a step for what was done to it since
panel
"""

import dataclasses
import inspect
import json
import keyword
import math
import sys
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from mechlib.evidence.case import BaseCase, describe_inputs

_UNNAMED = "# {!r} was built from parts that have no name. Assign it to `my_panel`, then run this."


class Call:
    """`function(*args, **named)`, to be written out. In a step, `function` names a panel's method."""

    def __init__(self, function: Callable[..., Any] | str, /, *args: Any, **named: Any) -> None:
        self.function, self.args, self.named = function, args, named


class Part(NamedTuple):
    """A panel that is an attribute of a workbench, once that has been opened and taken through `steps`."""

    opening: Call
    steps: Sequence[Call]
    attribute: str


def script(title: str, opening: Call | Part, steps: Sequence[Call]) -> str:
    """The source whose last line shows the panel. If no code can build it, the source says so."""
    writer = _Writer()
    try:
        preparation, opened = writer.opening(opening)
    except _NoName:
        writer = _Writer()
        lines = [f"my_panel.{writer.expression(step)}" for step in (Call("reset"), *steps)]
        lines = [_UNNAMED.format(title), *lines, "my_panel"]
    else:
        lines = [f"panel.{writer.expression(step)}" for step in steps]
        lines = [f"panel = {opened}", *lines, "panel"] if steps else [opened]
        lines = [*preparation, *lines]
    return "\n".join([*writer.import_lines(), "", *lines]).strip()


def _same(value: Any, default: Any) -> bool:
    # An array's comparison is no bool.
    return (value == default) is True


class _NoName(Exception):
    """No expression gives this value."""


class _Writer:
    """Writes values as expressions, and collects what those must import."""

    def __init__(self) -> None:
        self._imports: dict[str, set[str]] = {}

    def import_lines(self) -> list[str]:
        homes = ((home, ", ".join(sorted(names))) for home, names in sorted(self._imports.items()))
        return [f"from {home} import {names}" for home, names in homes]

    def opening(self, opening: Call | Part) -> tuple[list[str], str]:
        """The lines that must come first, and the expression that then gives the panel."""
        if isinstance(opening, Call):
            return [], self.expression(opening)
        steps = [f"bench.{self.expression(step)}" for step in opening.steps]
        return [f"bench = {self.expression(opening.opening)}", *steps], f"bench.{opening.attribute}"

    def expression(self, value: Any) -> str:
        try:
            return self._spelled_out(value.item() if isinstance(value, np.generic) else value)
        except _NoName:
            # A variable of the reader's notebook may hold it. Those with an underscore are IPython's history.
            for name, held in list(vars(sys.modules["__main__"]).items()):
                if held is value and not name.startswith("_"):
                    return self._imported("__main__", name)
            raise

    def _spelled_out(self, value: Any) -> str:
        if isinstance(value, str):
            return json.dumps(value, ensure_ascii=False)
        if isinstance(value, float) and not math.isfinite(value):
            return f'float("{value}")'
        if value is None or type(value) in (bool, int, float):
            return repr(value)
        if type(value) in (list, tuple):
            items = ", ".join(map(self.expression, value))
            return f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
        if isinstance(value, dict):
            pairs = (": ".join(map(self.expression, pair)) for pair in value.items())
            return f"{{{', '.join(pairs)}}}"
        if isinstance(value, Call):
            return self._call(value)
        if inspect.isfunction(value) or inspect.isclass(value):
            return self._name(value)
        if isinstance(value, BaseCase):
            return self._case(value)
        if dataclasses.is_dataclass(value):
            given = {one.name: getattr(value, one.name) for one in dataclasses.fields(value) if one.init}
            return self._call(Call(type(value), **given))
        raise _NoName

    def _call(self, call: Call) -> str:
        """An argument that is named, and has its default, is left out."""
        function, named = call.function, call.named
        if not isinstance(function, str):
            defaults = {name: one.default for name, one in inspect.signature(function).parameters.items()}
            named = {name: one for name, one in named.items() if not _same(one, defaults.get(name, ...))}
            function = self.expression(function)
        words = [self.expression(one) for one in call.args]
        if all(name.isidentifier() and not keyword.iskeyword(name) for name in named):
            words += [f"{name}={self.expression(one)}" for name, one in named.items()]
        else:
            words.append(f"**{self.expression(named)}")
        return f"{function}({', '.join(words)})"

    def _case(self, case: BaseCase) -> str:
        """In the units that the reader sees, where those give the same number to the last bit."""
        about, changes, shown = describe_inputs(case.paper), case.changes(), {}
        for name, value in case.changes().items():
            converted = about[name].shown(value)
            if not np.array_equal(converted, value) and case.replace_shown({name: converted}) == case:
                shown[name] = converted
                del changes[name]
        made = self._call(Call(type(case), **changes))
        return f"{made}.{self._call(Call('replace_shown', shown))}" if shown else made

    def _name(self, thing: Any) -> str:
        """By its shortest public path. A function goes by its module, lest it hide a reader's variable."""
        path = thing.__qualname__
        first, *rest = path.split(".")
        found = outer = getattr(sys.modules.get(thing.__module__), first, None)
        for part in rest:
            found = getattr(found, part, None)
        if found is not thing:
            raise _NoName
        parts = thing.__module__.split(".")
        packages = (".".join(parts[:depth]) for depth in range(1, len(parts)))
        public = (name for name in packages if first in getattr(sys.modules[name], "__all__", ()))
        home = next((name for name in public if getattr(sys.modules[name], first) is outer), thing.__module__)
        package, _, module = home.rpartition(".")
        if package and inspect.isfunction(outer):
            return f"{self._imported(package, module)}.{path}"
        return ".".join([self._imported(home, first), *rest])

    def _imported(self, home: str, name: str) -> str:
        self._imports.setdefault(home, set()).add(name)
        return name
