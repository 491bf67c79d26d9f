"""A program for an environment that has spps and NumPy alone."""

import importlib.util

import numpy as np

import spps

for library in ("pandas", "matplotlib", "tqdm", "sympy", "IPython"):
    assert importlib.util.find_spec(library) is None, f"{library} is installed"

modes = spps.solve(
    "u'' + k^2*n*u = 0", (0, np.pi), eigenvalue="k", functions={"n": ([0, 4], [4, 4])}, count=3
)
np.testing.assert_allclose(modes.table["k"], [0.5, 1, 1.5], rtol=1e-13)
assert modes.plot().png.startswith(b"\x89PNG")
lengths = spps.sweep(interval=(0, "L*pi"), count=1, over={"L": [1, 2]})
np.testing.assert_allclose(lengths.table["lambda"], [1, 0.25], rtol=1e-13)
print(f"spps {spps.__version__} solves with NumPy alone")
