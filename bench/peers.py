"""Times the Python peers on data from standard input. See peers.go."""

import json
import multiprocessing
import statistics
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from importlib.metadata import version
from typing import Any

import numpy as np
import scipy.sparse
import sklearn
from numpy.typing import NDArray

Array = NDArray[np.float64]
Matrix = Any  # an Array, or one of SciPy's sparse matrices
Settings = dict[str, Any]
# A peer's name and the work to time, which is None if the peer ran out of time.
Peer = tuple[str, Callable[[], Array] | None]

LONG_SECONDS = 3  # work that takes longer than this is timed only once


def median_time(work: Callable[[], Array], budget: float) -> tuple[float, Array]:
    """Returns the median time after a warm-up, and the answer. Short work is timed in batches."""
    began = time.perf_counter()
    answer = work()
    if time.perf_counter() - began > LONG_SECONDS:
        return time.perf_counter() - began, answer
    began = time.perf_counter()
    work()
    batch = 1 + int(1e-3 / (time.perf_counter() - began))
    times: list[float] = []
    start = time.perf_counter()
    while len(times) < 3 or time.perf_counter() - start < budget:
        began = time.perf_counter()
        for _ in range(batch):
            work()
        times.append((time.perf_counter() - began) / batch)
    return statistics.median(times), answer


def loosest(
    name: str, fit: Callable[[float], Array], error: Callable[[Array], float], settings: Settings
) -> Peer:
    """Finds the loosest tolerance that reaches the goal, since each peer defines its own."""

    def error_at(tolerance: float) -> float:
        return error(fit(tolerance))

    tolerance = 1e-2
    if name.startswith("skglm"):
        fit(tolerance)  # compiles it here, and not again in each child process
    while True:
        reached = run_with_timeout(partial(error_at, tolerance), settings["limit"])
        if reached is None:
            return name, None
        ratio = reached / settings["goal"]
        if ratio <= 1 or tolerance < 1e-15:
            return name, partial(fit, tolerance)
        tolerance /= min(max(2, ratio**0.3), 30)


def run_with_timeout(work: Callable[[], float], seconds: float) -> float | None:
    """Runs work in a child process, since compiled solvers cannot be interrupted."""
    receiver, sender = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=lambda: sender.send(work()))
    child.start()
    result: float | None = receiver.recv() if receiver.poll(seconds) else None
    child.kill()
    child.join()
    return result


def with_version(solver: str, package: str) -> str:
    return f"{solver} {version(package)}"


def gradient(x: Array, y: Array, settings: Settings) -> Iterator[Peer]:
    from threadpoolctl import threadpool_info

    w = np.array(settings["w"])

    def value_and_gradient(matrix: Array) -> Array:
        residual = matrix @ w - y
        residual @ residual  # the value, which is timed but not checked
        result: Array = residual @ matrix
        return result

    layouts = [partial(value_and_gradient, m) for m in (x, np.asfortranarray(x))]
    kernel = max(pool.get("architecture", "") for pool in threadpool_info())
    quicker = min(layouts, key=lambda work: median_time(work, settings["budget"] / 4)[0])
    yield f"NumPy {version('numpy')}, {kernel} kernel", quicker


def penalised(x: Matrix, y: Array, settings: Settings) -> Iterator[Peer]:
    import celer
    import skglm
    from scipy.special import entr, expit
    from sklearn.linear_model import Lasso, LogisticRegression

    lambdas = settings["lambdas"]
    logistic = settings["logistic"]
    intercept = settings["intercept"]
    by_rows = x.tocsr() if settings["sparse"] else x
    by_columns = x if settings["sparse"] else np.asfortranarray(x)
    common = {"fit_intercept": intercept, "max_iter": 10**5}

    def warm_path(make: Callable[..., Any], tolerance: float, **fit_options: bool) -> Array:
        model = make(tol=tolerance, warm_start=True, **common)
        coefficients = []
        for penalty in lambdas:
            model.set_params(alpha=penalty / len(y))
            model.fit(by_columns, y, **fit_options)
            if intercept:
                coefficients.append(np.ravel(model.intercept_))
            coefficients.append(model.coef_.flatten())
        return np.concatenate(coefficients)

    def liblinear(tolerance: float) -> Array:  # it has no warm start
        make = partial(LogisticRegression, solver="liblinear", l1_ratio=1, tol=tolerance, **common)
        return np.concatenate([make(C=1 / a).fit(by_rows, y).coef_[0] for a in lambdas])

    def celer_path(tolerance: float) -> Array:
        path = partial(celer.celer_path, pb="logreg", alphas=lambdas, max_iter=1000)
        coefficients = path(by_columns, y, tol=tolerance)[1]
        return np.asarray(coefficients).T.ravel()

    def relative_gap(w: Array, penalty: float) -> float:
        offset, w = (w[0], w[1:]) if intercept else (0, w)
        z = x @ w + offset
        loss = np.logaddexp(0, -y * z) if logistic else (z - y) ** 2 / 2
        slopes = -y * expit(-y * z) if logistic else z - y
        primal = loss.sum() + penalty * np.abs(w).sum()
        # Centred and scaled down in this way, the slopes of the loss are a feasible dual point.
        if intercept:
            slopes -= slopes.mean()
        slopes *= min(1, penalty / np.abs(x.T @ slopes).max())
        if logistic:
            dual = entr(abs(slopes)) + entr(1 - abs(slopes))
        else:
            dual = -slopes * (y + slopes / 2)
        return float(1 - dual.sum() / primal)

    def worst_gap(answers: Array) -> float:
        return max(map(relative_gap, np.split(answers, len(lambdas)), lambdas))

    fits: dict[str, Callable[[float], Array]]
    if logistic:
        fits = {
            with_version("liblinear in scikit-learn", "scikit-learn"): liblinear,
            with_version("skglm", "skglm"): partial(warm_path, skglm.SparseLogisticRegression),
            with_version("celer", "celer"): celer_path,
        }
    else:
        unchecked_lasso = partial(warm_path, partial(Lasso, copy_X=False), check_input=False)
        fits = {
            with_version("scikit-learn", "scikit-learn"): unchecked_lasso,
            with_version("skglm", "skglm"): partial(warm_path, skglm.Lasso),
            with_version("celer", "celer"): partial(warm_path, celer.Lasso),
        }
    for name, fit in fits.items():
        yield loosest(name, fit, worst_gap, settings)


def svm(x: Array, y: Array, settings: Settings) -> Iterator[Peer]:
    from sklearn.svm import LinearSVC

    ridge = settings["ridge"]

    def fit(tolerance: float) -> Array:
        cost = 1 / (ridge * len(y))
        model = LinearSVC(loss="hinge", C=cost, fit_intercept=False, random_state=1)
        model.set_params(tol=30 * tolerance, max_iter=10**8)
        return np.asarray(model.fit(x, y).coef_[0])

    def excess(w: Array) -> float:
        value = np.maximum(0, 1 - y * (x @ w)).mean() + ridge / 2 * w @ w
        return float(value / settings["minimum"] - 1)

    yield loosest(with_version("LinearSVC", "scikit-learn"), fit, excess, settings)


def validation(x: Array, y: Array, settings: Settings) -> Iterator[Peer]:
    import celer
    from joblib import Parallel, delayed
    from sklearn.linear_model import LassoCV
    from sklearn.model_selection import PredefinedSplit

    x = np.asfortranarray(x)
    alphas = np.array(settings["lambdas"]) / len(y)
    folds = PredefinedSplit(settings["fold"])

    def lasso_cv(tolerance: float) -> Array:
        model = LassoCV(alphas=alphas, cv=folds, fit_intercept=False, max_iter=10**5, n_jobs=-1)
        model.set_params(tol=tolerance)
        return np.asarray(model.fit(x, y).mse_path_.mean(axis=1))

    # celer.LassoCV cannot be made under this scikit-learn. This is its work, less the last refit.
    def celer_cv(tolerance: float) -> Array:
        def errors(train: NDArray[np.intp], test: NDArray[np.intp]) -> Array:
            path = partial(celer.celer_path, pb="lasso", alphas=alphas, max_iter=1000)
            w = path(np.asfortranarray(x[train]), y[train], tol=tolerance)[1]
            residuals = x[test] @ w - y[test, None]
            return np.asarray((residuals**2).mean(axis=0))

        jobs = (delayed(errors)(train, test) for train, test in folds.split())
        fold_errors = Parallel(-1, prefer="threads")(jobs)
        return np.asarray(np.mean(fold_errors, axis=0))

    def difference(errors: Array) -> float:
        return float(np.abs(errors / settings["exact"] - 1).max())

    yield loosest(with_version("LassoCV", "scikit-learn"), lasso_cv, difference, settings)
    yield loosest(with_version("celer", "celer"), celer_cv, difference, settings)


def sgd(x: Array, y: Array, settings: Settings) -> Iterator[Peer]:
    from sklearn.linear_model import SGDClassifier

    model = SGDClassifier(
        loss=settings["loss"],
        alpha=settings["ridge"],
        learning_rate="constant",
        eta0=settings["step"],
        max_iter=1,
        tol=None,
        fit_intercept=False,
        random_state=1,
    )
    yield f"SGDClassifier {version('scikit-learn')}", lambda: model.fit(x, y).coef_[0]


def read_data(settings: Settings) -> tuple[Matrix, Array]:
    """Reads the X and y that follow a request's line of JSON."""
    rows, columns = settings["rows"], settings["columns"]
    numbers = np.frombuffer(sys.stdin.buffer.read(settings["bytes"]), dtype="<f8")
    y = numbers[:rows].copy()
    x = numbers[rows:].copy()
    if not settings["sparse"]:
        return x.reshape(rows, columns), y
    indices = (x[0::3].astype(np.int32), x[1::3].astype(np.int32))
    return scipy.sparse.csc_matrix((x[2::3], indices), shape=(rows, columns)), y


def run_task(settings: Settings) -> list[Settings]:
    """Returns the name, the time and the answer of each peer that does the task."""
    tasks = {t.__name__: t for t in (gradient, penalised, svm, validation, sgd)}
    task = tasks[settings["task"]]
    x, y = read_data(settings)
    results = []
    for name, work in task(x, y, settings):
        seconds, answer = median_time(work, settings["budget"]) if work else (0, np.empty(0))
        results.append({"name": name, "seconds": seconds, "answer": answer.tolist()})
    return results


def main() -> None:
    # One epoch is not meant to converge, and neither is a fit with a loose tolerance.
    warnings.simplefilter("ignore")
    sklearn.set_config(assume_finite=True)
    # celer prints, which would corrupt the responses.
    responses = sys.stdout
    sys.stdout = sys.stderr
    for request in sys.stdin.buffer:
        results = run_task(json.loads(request))
        # One write, since Go may exit as soon as it has read the closing bracket.
        responses.write(json.dumps(results) + "\n")
        responses.flush()


if __name__ == "__main__":
    main()
