"""The cosine rule, in sympy."""

import sympy as sp


def angle_between(side: sp.Expr, other: sp.Expr, opposite: sp.Expr) -> sp.Expr:
    return sp.acos((side**2 + other**2 - opposite**2) / (2 * side * other))
