"""Run after a notebook's cells by test_explorers.py."""

import random
import warnings

from mechlib.ui import Choice, LedgerPanel, LiveFigure, PaperFigure, PaperTable, Slider, Workbench, panel

warnings.simplefilter("error", RuntimeWarning)
warnings.simplefilter("error", UserWarning)
chance = random.Random(1)


def positions(control):
    if isinstance(control, Slider):
        steps = round((control.high - control.low) / control.step)
        return [min(control.low + step * control.step, control.high) for step in range(steps + 1)]
    return list(control.options) if isinstance(control, Choice) else [False, True]


def view(live):
    return bytes(live.image.value) if isinstance(live, LiveFigure) else live._view.value


def drive(live):
    live.reset()
    first = (view(live), live._status.value)
    assert not live.error, (live.title, live.error)
    stops = {name: positions(control) for name, control in live.controls.items()}
    for name, values in stops.items():
        default = live.controls[name].value
        assert any(
            value == default or (isinstance(value, float) and abs(value - default) < 1e-9) for value in values
        ), name
        seen = set()
        for value in (values[0], values[-1], default):
            live.inputs[name].value = value
            seen.add((view(live), live._status.value))
            assert view(live)
        assert len(seen) > 1, (live.title, name, "changes nothing")
        assert (view(live), live._status.value) == first, (live.title, name)
    for preset in live.presets:
        live.apply_preset(preset)
    for _ in range(4 if of_paper(live) else 12):
        live.set(**{name: chance.choice(values) for name, values in stops.items()})
        assert not live.error or 'role="alert"' in live._status.value
    live.reset()
    assert (view(live), live._status.value) == first, live.title


def of_paper(live):
    return isinstance(live, PaperFigure | PaperTable)


def check_paper_panel(live):
    assert live.case == type(live.case)(), live.title
    assert not live._readout.startswith("No input"), (live.title, "says nothing of the print")
    assert all(control.status and control.label for control in live.controls.values()), live.title
    picture, numbers = (make() for make in live.files().values())
    assert picture[:4] == b"\x89PNG" and numbers.count(b"\n") > 1, live.title


def try_each_witness(ledger):
    first = ledger._view.value
    for preset in list(ledger.presets)[1:]:
        ledger.apply_preset(preset)
        assert not ledger.error and ledger._view.value != first, preset
    ledger.reset()
    assert ledger._view.value == first


def spoil_each_box(bench):
    design = bench.design
    for entry in design.entries():
        if entry.kind in (int, float):
            box = bench.inputs[entry.name]
            typed = box.value
            box.value = "nan"
            bench.compute()
            assert entry.name in bench.error and bench.design == design
            box.value = typed


def shown(kind):
    return [one for runs in panel._shown.values() for _, one in runs if isinstance(one, kind)]


def drive_each(lives):
    for live in lives:
        drive(live)
        if of_paper(live):
            check_paper_panel(live)
    print(len(lives), "explorers driven")


def drive_the_paper():
    lives, (ledger,) = shown(LiveFigure | PaperTable), shown(LedgerPanel)
    assert any(map(of_paper, lives))
    drive_each(lives)
    try_each_witness(ledger)


def drive_the_tool():
    benches = shown(Workbench)
    assert benches
    lives = shown(LiveFigure | PaperTable) + [bench.live for bench in benches if bench.live]
    drive_each(lives)
    for bench in benches:
        spoil_each_box(bench)
        for name, upload in bench.uploads.items():
            bench.upload(name, upload.example)
            assert not bench.error, bench.error
            assert "synthetic" in upload.example.read_text(encoding="utf-8").splitlines()[0].lower()
