"""Every slider of the papers' notebooks, beside the release: from its step to the new view."""

from statistics import median

from playwright.sync_api import Locator, Page

from benchmarks.pages import bring_into_view, reset, run_all, step_times, unfold
from benchmarks.release import NOW, RELEASE, lab_with_both, notebooks
from tools import browser

_STEPS_A_SLIDER = 5
_TITLE = "box => box.querySelector('img')?.title ?? box.querySelector('p b').textContent"


def _panels(page: Page) -> dict[str, Locator]:
    run_all(page)
    browser.wait_until_quiet(page)
    return {box.evaluate(_TITLE): box for box in page.locator(".mechlib-paper, .mechlib-live").all()}


def _by_slider(panel: Locator) -> dict[str, float]:
    """The median step of each slider that changes the view, by its label."""
    bring_into_view(panel)
    unfold(panel)
    medians = {}
    for slider, label in enumerate(panel.locator(".widget-slider .widget-label").all_text_contents()):
        if times := step_times(panel, slider, _STEPS_A_SLIDER):
            medians[label] = median(times)
        reset(panel)
    return medians


def _compared(now: dict[str, float], then: dict[str, float]) -> str:
    if not now:
        return "no slider changes the view"
    report = f"{median(now.values()):.0f} ms, slowest slider {max(now.values()):.0f} ms"
    ratios = {label: now[label] / then[label] for label in now if label in then}
    if not ratios:
        return f"{report}; not in {RELEASE}"
    worst = max(ratios, key=ratios.__getitem__)
    return (
        f"{report}; {RELEASE} {median(then.values()):.0f} and {max(then.values()):.0f} ms; "
        f"worst ratio {ratios[worst]:.2f} ({worst})"
    )


def main() -> None:
    with lab_with_both() as lab:
        for name in notebooks():
            pages = [lab.open(f"{tree}/notebooks/{name}") for tree in (NOW, RELEASE)]
            now, then = map(_panels, pages)
            for title, panel in now.items():
                earlier = _by_slider(then[title]) if title in then else {}
                print(f"{name[:2]}, {title[:50]}: {_compared(_by_slider(panel), earlier)}", flush=True)
            browser.close(pages[0])
            pages[1].close()
