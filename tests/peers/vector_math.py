"""The polynomials of Numerics/VectorMath.cs, lowest power first, with their largest relative errors."""
import numpy as np
from numpy.polynomial import Chebyshev, Polynomial


def fit(name, function, low, high, degree):
    """Fits p in function(x) = x + x² p(x), at Chebyshev's nodes."""
    nodes = low + (high - low) * (1 + np.cos(np.pi * (np.arange(400) + 0.5) / 400)) / 2
    p = Chebyshev.fit(nodes, (function(nodes) / nodes - 1) / nodes, degree).convert(kind=Polynomial)
    x = np.linspace(low, high, 10_000)
    print(name, [float(f"{c:.9g}") for c in p.coef], np.max(np.abs((x + x * x * p(x)) / function(x) - 1)))


fit("log1p", np.log1p, 2**-0.5 - 1, 2**0.5 - 1, 7)
fit("expm1", np.expm1, -np.log(2) / 2, np.log(2) / 2, 4)
