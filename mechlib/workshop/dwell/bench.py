"""The dwell's workbench: the shared one, with the indexer turning."""

from mechlib.dwell import figures
from mechlib.ui.panel import opens_panel
from mechlib.workshop import Workbench
from mechlib.workshop.dwell.design import Design
from mechlib.workshop.dwell.drawings import MACHINE, draft_of, live_view
from mechlib.workshop.dwell.presets import PRESETS
from mechlib.workshop.dwell.study import study
from mechlib.workshop.dwell.uploads import UPLOADS


@opens_panel
def workbench(design: Design | None = None) -> Workbench:
    """The reader's specification in; an indexer, its checks, loads and drawings out.

    It opens at `design`, by default the first of `PRESETS`.
    """
    return Workbench(
        design or next(iter(PRESETS.values())),
        study,
        uploads=UPLOADS,
        live=live_view,
        reproduction=figures.reproduction,
        presets=PRESETS,
        machine=MACHINE,
        draft=draft_of,
    )
