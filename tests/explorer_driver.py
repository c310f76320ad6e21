"""Run inside a notebook's kernel by test_explorers.py."""

import random
import warnings

from mechlib.ui import Choice, LiveFigure, Slider, Workbench, panel

warnings.simplefilter("error", RuntimeWarning)
warnings.simplefilter("error", UserWarning)
chance = random.Random(1)


def positions(control):
    if isinstance(control, Slider):
        steps = round((control.high - control.low) / control.step)
        return [min(control.low + step * control.step, control.high) for step in range(steps + 1)]
    return list(control.options) if isinstance(control, Choice) else [False, True]


def drive(live):
    live.reset()
    first = (bytes(live.image.value), live._status.value)
    assert not live.error, (live.title, live.error)
    stops = {name: positions(control) for name, control in live.controls.items()}
    for name, values in stops.items():
        default = live.controls[name].value
        assert any(
            value == default or (isinstance(value, float) and abs(value - default) < 1e-9) for value in values
        ), name
        for value in (values[0], values[-1], default):
            live.inputs[name].value = value
            assert live.image.value[:4] == b"\x89PNG"
        assert (bytes(live.image.value), live._status.value) == first, (live.title, name)
    for preset in live.presets:
        live.apply_preset(preset)
    for _ in range(12):
        live.set(**{name: chance.choice(values) for name, values in stops.items()})
        assert not live.error or 'role="alert"' in live._status.value
    live.reset()
    assert (bytes(live.image.value), live._status.value) == first, live.title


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


shown = [one for runs in panel._shown.values() for _, one in runs]
benches = [one for one in shown if isinstance(one, Workbench)]
lives = [one for one in shown if isinstance(one, LiveFigure)] + [
    bench.live for bench in benches if bench.live
]
assert lives and benches
for live in lives:
    drive(live)
for bench in benches:
    spoil_each_box(bench)
    for name, upload in bench.uploads.items():
        bench.upload(name, upload.example)
        assert not bench.error, bench.error
        assert "synthetic" in upload.example.read_text(encoding="utf-8").splitlines()[0].lower()
print(len(lives), "explorers driven")
