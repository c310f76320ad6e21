"""The paper's figures, the studies that it describes without one, and the section against six struts."""

from mechlib.hexapod import paper_scenes, tables
from mechlib.hexapod.case import PAPER, Case, Ratios
from mechlib.ui import Plot, Results

__all__ = [
    "counter_example",
    "figure_3",
    "figure_4",
    "figures_1_and_2",
    "lost_bracket",
    "reproduction",
    "six_struts",
    "studies",
]


def figures_1_and_2(*, case: Case = PAPER) -> Plot:
    """Figs. 1 and 2: the plane section, level and tilted.

    Args:
        case: Its `sketched` ratios, at the third of its `tilts`.

    Returns:
        The figure, which shows itself in a notebook and can be saved.

    Examples:
        >>> figures_1_and_2().title[:13]
        'Figs. 1 and 2'
    """
    return paper_scenes.FIGURES_1_AND_2.plot(case=case)


def figure_3(*, case: Case = PAPER) -> Plot:
    """Fig. 3: the swing against the platform's size.

    Args:
        case: Its span of `n`, at its `held` m and i and each of its `tilts`.

    Returns:
        The figure, which shows itself in a notebook and can be saved.

    Examples:
        >>> figure_3(case=Case(held=(0.5, 0.5, 0.5))).title[:6]
        'Fig. 3'
    """
    return paper_scenes.figure_3(case).plot(case=case)


def figure_4(*, case: Case = PAPER, own: Ratios | None = None) -> Plot:
    """Fig. 4: the swing against tilt.

    Args:
        case: Its `sets`, over its span of `tilt`.
        own: (m, n, i) of one more curve.

    Returns:
        The figure, which shows itself in a notebook and can be saved.

    Examples:
        >>> len(figure_4(own=(0.8, 0.5, 0.45)).figure().axes[0].lines)
        7
    """
    ratios = dict(zip("mni", own, strict=True)) if own else {}
    return paper_scenes.figure_4(case, own=bool(own)).plot(case=case, **ratios)


def studies(*, case: Case = PAPER) -> Plot:
    """The swing against m and against i, which the paper describes without a figure.

    Args:
        case: Its spans of `m` and `i`, at its `held` ratios and each of its `tilts`.

    Returns:
        The figure, which shows itself in a notebook and can be saved.

    Examples:
        >>> len(studies().figure().axes)
        4
    """
    return paper_scenes.studies(case).plot(case=case)


def counter_example(*, case: Case = PAPER) -> Plot:
    """The swing against m with a short travel, where tilt reverses the paper's trend.

    Args:
        case: Its span of `m`, at n and i of its `short_travel` and each of its `tilts`.

    Returns:
        The figure, which shows itself in a notebook and can be saved.

    Examples:
        >>> counter_example().title
        'Swing against m with a short travel'
    """
    return paper_scenes.counter_example(case).plot(case=case)


def lost_bracket(*, case: Case = PAPER) -> Plot:
    """Eqs. 16 and 17 as the available text has them, and corrected.

    Args:
        case: Its `held` ratios, over its span of `tilt`.

    Returns:
        The figure, which shows itself in a notebook and can be saved.

    Examples:
        >>> lost_bracket().title[:14]
        'Eqs. 16 and 17'
    """
    return paper_scenes.LOST_BRACKET.plot(case=case)


def six_struts(*, case: Case = PAPER) -> Plot:
    """The section's swing against that of a six-strut machine with the same plates and motion.

    Args:
        case: Its `compared` ratios and its `pair_angle`, over its span of `tilt`.

    Returns:
        The figure, which shows itself in a notebook and can be saved.

    Examples:
        >>> six_struts().title
        'The section against the worst of six struts'
    """
    return paper_scenes.SIX_STRUTS.plot(case=case)


def reproduction(*, case: Case = PAPER) -> Results:
    """Every figure and table of the notebook that concerns the paper's own case.

    Args:
        case: The paper's inputs.

    Returns:
        Each result under the name of its function.

    Examples:
        >>> "figure_4" in reproduction()
        True
    """
    plots = (figures_1_and_2, figure_3, figure_4, studies, counter_example, lost_bracket, six_struts)
    results = {make.__name__: make(case=case) for make in plots}
    return Results({**results, "trend_limits": tables.trend_limits(case=case)})
