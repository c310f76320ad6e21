"""What stays in view on a workbench: the verdict with the key figures, and what to change."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from html import escape

import ipywidgets as widgets

from mechlib.ui import Results
from mechlib.ui.panel import button, paragraph
from mechlib.ui.style import ORANGE
from mechlib.workshop.design import Entry
from mechlib.workshop.results import key_figures_of


def headline(results: Results) -> tuple[str, str]:
    """The kind of verdict, which colours its card, and its words."""
    failed = sum(check.failed for check in results.checks)
    made = failed + sum(check.passed for check in results.checks)
    if failed:
        return "fail", f"✗ Fails {failed} of {made} checks"
    if made:
        return "pass", f"✓ Passes all {made} checks"
    return "unchecked", "Nothing was checked"


def verdict_strip(results: Results, cautions: Sequence[str], stale: str = "") -> str:
    """A row of cards. If the results are out of date, `stale` says why in place of the verdict."""
    counts = {
        "not checked": sum(not (check.passed or check.failed) for check in results.checks),
        "warning" if len(cautions) == 1 else "warnings": len(cautions),
    }
    detail = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
    if stale:
        kind, verdict, detail = "stale", "Results are stale", stale
    else:
        kind, verdict = headline(results)
    cards = [f'<div role="status" class="bench-card-{kind}"><b>{verdict}</b>{escape(detail)}</div>']
    cards += [
        f'<div class="bench-of-results"><b>{escape(str(figure))}</b>{escape(figure.name)}</div>'
        for figure in key_figures_of(results)
    ]
    return f'<div class="bench-verdict mathjax_ignore">{"".join(cards)}</div>'


def advice(
    results: Results, cautions: Sequence[str], entries: Mapping[str, Entry], lead_to: Callable[[str], None]
) -> list[widgets.Widget]:
    """Each failed check, with buttons to the fields that it advises; the warnings; what was not checked."""
    parts = []
    for check in results.checks:
        if check.failed:
            text = f"<b>✗ {escape(check.name)}</b>: {escape(check.finding())}<br>{escape(check.advice)}"
            parts.append(widgets.HTML(f'<div class="bench-failure mathjax_ignore">{text}</div>'))
            leads = [button(f"→ {entries[name].label}", partial(lead_to, name)) for name in check.fields]
            parts.append(widgets.HBox(leads))
    advised = " ".join(check.advice for check in results.checks if check.failed)
    remarks = [paragraph(caution, ORANGE, "note") for caution in cautions if caution not in advised]
    if skipped := [check for check in results.checks if not (check.passed or check.failed)]:
        items = "".join(f'<li title="{escape(check.advice)}">{escape(check.name)}</li>' for check in skipped)
        remarks.append(f"<b>Not checked</b>, so the verdict says nothing of:<ul>{items}</ul>")
    return [*parts, widgets.HTML(f'<div class="mathjax_ignore">{"".join(remarks)}</div>')]


def renaming(preset: str, lead_to: Callable[[str], None]) -> list[widgets.Widget]:
    """For a design that was changed from a preset, and whose files would still bear that name."""
    text = f'Its files are still named "{preset}".'
    return [
        widgets.HTML(paragraph(text, ORANGE, "note")),
        button("→ Name your design", partial(lead_to, "name")),
    ]
