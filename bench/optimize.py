"""Runs SciPy's optimisers, with their defaults, on functions that Go evaluates. See optimize.go."""

import sys
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, OptimizeResult, least_squares, minimize

Array = NDArray[np.float64]
Functions = dict[str, Callable[..., Array]]


def send(word: str, numbers: Array) -> None:
    print(word, *numbers.tolist(), flush=True)


def call(name: str, x: Array | None = None) -> Array:
    """Has Go evaluate one of the problem's functions. Those that are constants take no x."""
    send(name, np.empty(0) if x is None else x)
    return np.array([float(word) for word in sys.stdin.readline().split()])


def fit(functions: Functions) -> OptimizeResult:
    start = functions["start"]()
    if "jacobian" not in functions:
        return least_squares(functions["residuals"], start)

    def jacobian(x: Array) -> Array:
        return functions["jacobian"](x).reshape(-1, len(x))

    return least_squares(functions["residuals"], start, jac=jacobian)


def descend(functions: Functions) -> OptimizeResult:
    """Leaves SciPy to choose BFGS, L-BFGS-B or SLSQP, by the bounds and the constraints."""
    bounds = Bounds(functions["lower"](), functions["upper"]()) if "lower" in functions else None
    constraints = [
        {"type": kind, "fun": functions[kind], "jac": functions[kind + "_gradient"]}
        for kind in ("eq", "ineq")
        if kind in functions
    ]
    return minimize(
        lambda x: functions["value"](x)[0],
        functions["start"](),
        jac=functions.get("gradient"),
        bounds=bounds,
        constraints=constraints,
    )


def main() -> None:
    warnings.simplefilter("ignore")
    while names := sys.stdin.readline().split():
        functions: Functions = {name: partial(call, name) for name in names}
        try:
            result = fit(functions) if "residuals" in functions else descend(functions)
        except (ValueError, np.linalg.LinAlgError):  # SciPy refuses numbers that are not finite
            send("failure", functions["start"]())
        else:
            send("success" if result.success else "failure", result.x)


if __name__ == "__main__":
    main()
