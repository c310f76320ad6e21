"""Equations under the paper's numbers."""

import sympy as sp
from IPython.display import display


def show_equations(*equations: sp.Basic | tuple[str, sp.Basic]) -> None:
    """Display each equation on its own line; a pair `("2", equation)` also shows the paper's number."""
    lines, plain = [], []
    for item in equations:
        number, equation = item if isinstance(item, tuple) else ("", item)
        tag = rf" \qquad \text{{({number})}}" if number else ""
        lines.append(rf"& \displaystyle {sp.latex(equation, inv_trig_style='full')}{tag}")
        plain.append(f"{equation}  ({number})" if number else str(equation))
    latex = r"$\begin{aligned}" + r" \\[6pt] ".join(lines) + r"\end{aligned}$"
    display({"text/latex": latex, "text/plain": "\n".join(plain)}, raw=True)
