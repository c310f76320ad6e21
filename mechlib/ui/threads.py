"""Drawing safely where JupyterLab runs widget callbacks on another thread than the cells."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl

# Neither matplotlib nor the catching of warnings bears two threads at once.
ONE_AT_A_TIME = threading.RLock()


class _Own(threading.local):
    settings: Mapping[str, Any] | None = None


_own = _Own()


class _PerThreadParams(mpl.RcParams):
    """Answers a thread from its own settings first. What is stored, the reader's settings, never changes."""

    def __getitem__(self, key: Any) -> Any:
        settings = _own.settings
        if settings is not None and key in settings:
            return settings[key]
        return super().__getitem__(key)


@contextmanager
def own_settings(settings: Mapping[str, Any]) -> Iterator[None]:
    """Like `matplotlib.rc_context`, which would also restyle whatever another thread draws meanwhile."""
    # Every module of matplotlib holds this one object, so it must change its class and not be replaced.
    mpl.rcParams.__class__ = _PerThreadParams
    with ONE_AT_A_TIME:
        earlier, _own.settings = _own.settings, settings
        try:
            yield
        finally:
            _own.settings = earlier
