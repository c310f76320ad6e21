"""What every fork starts with: the large libraries, imported and used once, since much of them loads late."""

import io
from importlib import import_module

import pandas as pd
import sympy as sp
from matplotlib.figure import Figure

for name in (
    "IPython.extensions.storemagic",
    "ipykernel.debugger",
    "pytest",  # A fork imports its parent's main script.
    "scipy.interpolate",
    "scipy.ndimage",
    "scipy.optimize",
    "sympy.tensor.array.expressions",
    "tomlkit",
):
    import_module(name)

figure = Figure(layout="constrained")
figure.subplots().plot([0, 1], label="line")
figure.legend()
for suffix in ("png", "svg", "pdf"):
    figure.savefig(io.BytesIO(), format=suffix)

x, y = sp.symbols("x y")
angle = sp.acos(sp.sqrt(x**2 + y)) + sp.atan2(x, y)
sp.lambdify([x, y], angle.diff(x), cse=True)
sp.latex(angle)
sp.solve(x * y - 1, x)
sp.simplify(sp.integrate(x * sp.sin(2 * x), x))

pd.DataFrame({"x": [1.0]}).to_html()
