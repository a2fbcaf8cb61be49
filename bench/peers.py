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
Entry = tuple[str, Callable[[], Array] | None]  # None if the peer ran out of time

LONG = 3  # seconds


def timed(work: Callable[[], Array], budget: float) -> tuple[float, Array]:
    """The median time, warm, and the answer. Short work is timed in batches, and long work once."""
    began = time.perf_counter()
    answer = work()
    if time.perf_counter() - began > LONG:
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
) -> Entry:
    """Each peer has its own idea of a tolerance, so each gets the loosest that reaches the goal."""
    tolerance = 1e-2
    if name.startswith("skglm"):
        fit(tolerance)  # so that it is compiled only once
    while found := within_limit(partial(lambda t: error(fit(t)), tolerance), settings["limit"]):
        short = found[0] / settings["goal"]
        if short <= 1 or tolerance < 1e-15:
            return name, partial(fit, tolerance)
        tolerance /= min(max(2, short**0.3), 30)
    return name, None


def within_limit(work: Callable[[], float], seconds: float) -> list[float]:
    """Works in a copy of this process, since compiled solvers cannot be interrupted."""
    receiver, sender = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=lambda: sender.send(work()))
    child.start()
    found = [receiver.recv()] if receiver.poll(seconds) else []
    child.kill()
    child.join()
    return found


def named(solver: str, package: str) -> str:
    return f"{solver} {version(package)}"


def gradient(x: Array, y: Array, settings: Settings) -> Iterator[Entry]:
    from threadpoolctl import threadpool_info

    w = np.array(settings["w"])

    def value_and_gradient(matrix: Array) -> Array:
        residual = matrix @ w - y
        residual @ residual
        result: Array = residual @ matrix
        return result

    layouts = [partial(value_and_gradient, m) for m in (x, np.asfortranarray(x))]
    kernel = max(pool.get("architecture", "") for pool in threadpool_info())
    quicker = min(layouts, key=lambda work: timed(work, settings["budget"] / 4)[0])
    yield f"NumPy {version('numpy')}, {kernel} kernel", quicker


def penalised(x: Matrix, y: Array, settings: Settings) -> Iterator[Entry]:
    import celer
    import skglm
    from scipy.special import entr, expit
    from sklearn.linear_model import Lasso, LogisticRegression

    lambdas, logistic, n = settings["lambdas"], settings["logistic"], len(y)
    by_rows, by_columns = (x.tocsr(), x) if settings["sparse"] else (x, np.asfortranarray(x))
    common = {"fit_intercept": False, "max_iter": 10**5}

    def warm(make: Callable[..., Any], tolerance: float, **unchecked: bool) -> Array:
        model = make(tol=tolerance, warm_start=True, **common)
        fits = (model.set_params(alpha=a / n).fit(by_columns, y, **unchecked) for a in lambdas)
        return np.concatenate([fit.coef_.flatten() for fit in fits])

    def liblinear(tolerance: float) -> Array:  # it has no warm start
        make = partial(LogisticRegression, solver="liblinear", l1_ratio=1, tol=tolerance, **common)
        return np.concatenate([make(C=1 / a).fit(by_rows, y).coef_[0] for a in lambdas])

    def celer_path(tolerance: float) -> Array:
        path = partial(celer.celer_path, pb="logreg", alphas=lambdas, max_iter=1000)
        return np.asarray(path(by_columns, y, tol=tolerance)[1]).T.ravel()

    def relative_gap(w: Array, penalty: float) -> float:
        z = x @ w
        loss = np.logaddexp(0, -y * z) if logistic else (z - y) ** 2 / 2
        slopes = -y * expit(-y * z) if logistic else z - y
        slopes *= min(1, penalty / np.abs(x.T @ slopes).max())
        dual = entr(abs(slopes)) + entr(1 - abs(slopes)) if logistic else -slopes * (y + slopes / 2)
        return float(1 - dual.sum() / (loss.sum() + penalty * np.abs(w).sum()))

    def worst_gap(answers: Array) -> float:
        return max(map(relative_gap, np.split(answers, len(lambdas)), lambdas))

    fits: dict[str, Callable[[float], Array]] = {
        named("scikit-learn", "scikit-learn"): partial(
            warm, partial(Lasso, copy_X=False), check_input=False
        ),
        named("skglm", "skglm"): partial(warm, skglm.Lasso),
        named("celer", "celer"): partial(warm, celer.Lasso),
    }
    if logistic:
        fits = {
            named("liblinear in scikit-learn", "scikit-learn"): liblinear,
            named("skglm", "skglm"): partial(warm, skglm.SparseLogisticRegression),
            named("celer", "celer"): celer_path,
        }
    for name, fit in fits.items():
        yield loosest(name, fit, worst_gap, settings)


def svm(x: Array, y: Array, settings: Settings) -> Iterator[Entry]:
    from sklearn.svm import LinearSVC

    ridge = settings["ridge"]

    def fit(tolerance: float) -> Array:
        cost = 1 / (ridge * len(y))
        model = LinearSVC(loss="hinge", C=cost, fit_intercept=False, random_state=1)
        return np.asarray(model.set_params(tol=30 * tolerance, max_iter=10**8).fit(x, y).coef_[0])

    def excess(w: Array) -> float:
        value = np.maximum(0, 1 - y * (x @ w)).mean() + ridge / 2 * w @ w
        return float(value / settings["least"] - 1)

    yield loosest(named("LinearSVC", "scikit-learn"), fit, excess, settings)


def validation(x: Array, y: Array, settings: Settings) -> Iterator[Entry]:
    import celer
    from joblib import Parallel, delayed
    from sklearn.linear_model import LassoCV
    from sklearn.model_selection import PredefinedSplit

    x, alphas = np.asfortranarray(x), np.array(settings["lambdas"]) / len(y)
    folds = PredefinedSplit(settings["fold"])

    def lasso_cv(tolerance: float) -> Array:
        model = LassoCV(alphas=alphas, cv=folds, fit_intercept=False, max_iter=10**5, n_jobs=-1)
        return np.asarray(model.set_params(tol=tolerance).fit(x, y).mse_path_.mean(axis=1))

    # celer.LassoCV cannot be made under this scikit-learn. This is its work, less the last refit.
    def celer_cv(tolerance: float) -> Array:
        def errors(train: NDArray[np.intp], test: NDArray[np.intp]) -> Array:
            path = partial(celer.celer_path, pb="lasso", alphas=alphas, max_iter=1000)
            w = path(np.asfortranarray(x[train]), y[train], tol=tolerance)[1]
            return np.asarray(((x[test] @ w - y[test, None]) ** 2).mean(axis=0))

        each = Parallel(-1, prefer="threads")(delayed(errors)(*f) for f in folds.split())
        return np.asarray(np.mean(each, axis=0))

    def difference(errors: Array) -> float:
        return float(np.abs(errors / settings["exact"] - 1).max())

    yield loosest(named("LassoCV", "scikit-learn"), lasso_cv, difference, settings)
    yield loosest(named("celer", "celer"), celer_cv, difference, settings)


def sgd(x: Array, y: Array, settings: Settings) -> Iterator[Entry]:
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


def table(_x: Array, _y: Array, settings: Settings) -> Iterator[Entry]:
    import pandas

    def read() -> Array:
        return np.array([pandas.read_csv(settings["path"])["x0"].sum()])

    yield named("read_csv in pandas", "pandas"), read


def answer(settings: Settings) -> list[Settings]:
    rows, columns = settings["rows"], settings["columns"]
    numbers = np.frombuffer(sys.stdin.buffer.read(settings["bytes"]), dtype="<f8")
    y, x = numbers[:rows].copy(), numbers[rows:].copy()
    matrix: Matrix
    if settings["sparse"]:
        places = (x[0::3].astype(np.int32), x[1::3].astype(np.int32))
        matrix = scipy.sparse.csc_matrix((x[2::3], places), shape=(rows, columns))
    else:
        matrix = x.reshape(rows, columns)
    sklearn.set_config(assume_finite=True)
    tasks = (gradient, penalised, svm, validation, sgd, table)
    task = {t.__name__: t for t in tasks}[settings["task"]]
    results = []
    for name, work in task(matrix, y, settings):
        seconds, vector = timed(work, settings["budget"]) if work else (0, np.empty(0))
        results.append({"name": name, "seconds": seconds, "answer": vector.tolist()})
    return results


warnings.simplefilter("ignore")  # one epoch is not meant to converge, nor a loose tolerance
answers, sys.stdout = sys.stdout, sys.stderr  # celer prints
while request := sys.stdin.buffer.readline():
    print(json.dumps(answer(json.loads(request))), file=answers, flush=True)
