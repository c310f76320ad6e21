"""The named tables, figures and drawings of a study."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from mechlib.files.writing import Exportable, FilePath


class Results(Mapping[str, Exportable]):
    """Results by file stem. `shown` appear in a workbench; `files_only` are too long or not for a screen."""

    def __init__(
        self, shown: Mapping[str, Exportable], files_only: Mapping[str, Exportable] | None = None
    ) -> None:
        self.shown = dict(shown)
        self._all = {**shown, **(files_only or {})}

    @classmethod
    def of(cls, *makers: Callable[[], Exportable]) -> "Results":
        """What each function makes, under that function's name."""
        return cls({make.__name__: make() for make in makers})

    def __getitem__(self, name: str) -> Exportable:
        return self._all[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def __repr__(self) -> str:
        return f"<Results: {', '.join(self)}>"

    def file_names(self) -> list[str]:
        return [f"{name}.{suffix}" for name, result in self.items() for suffix in result.formats]

    def export(self, folder: FilePath) -> list[Path]:
        """Write every result in each of its formats into `folder`, which is made if need be."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        return [self[Path(name).stem].save(Path(folder, name)) for name in self.file_names()]
