"""Fits whole pipelines with pandas and scikit-learn, for pipelines_test.go to compare with.

The stored results are those of scikit-learn 1.9.1. Give it the folder of the published tables:

    python pipelines.py "$GDKIT_REFERENCE_DATA/tables" > pipelines.json
"""

import json
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn import linear_model, model_selection, svm
from sklearn.base import BaseEstimator
from sklearn.compose import ColumnTransformer
from sklearn.impute import SimpleImputer
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler


@dataclass
class Case:
    file: str
    target: str
    loss: str
    penalty: str
    lambdas: list[float]  # cross-validation chooses among them if there are several
    without: list[str] = field(default_factory=list)
    fill: str = "median"
    positive: str = ""
    group: str = ""
    time: str = ""


PENGUINS, AIR, CARS = "penguins.csv", "airquality.csv", "auto-mpg.data"
WINE, BEER = "winequality-red.csv", "beer-consumption-sao-paulo.csv"
CASES = [
    Case(PENGUINS, "body_mass_g", "squared", "ridge", [1, 0.1, 0.01, 0.001], group="year"),
    Case(PENGUINS, "sex", "logistic", "ridge", [0.1, 0.01, 0.001, 1e-4], fill="mean", group="year"),
    Case(PENGUINS, "species", "hinge", "ridge", [1, 0.1, 0.01], positive="Adelie", group="year"),
    Case(AIR, "Ozone", "squared", "L1", [30, 10, 3, 1, 0.3], fill="mean", group="Month"),
    Case(AIR, "Wind", "absolute", "L1", [0.3, 0.1, 0.03, 0.01], group="Month"),
    Case(CARS, "column 1", "squared", "L1", [3, 1, 0.1, 0.01], ["column 9"], group="column 7"),
    Case(CARS, "column 1", "squared", "ridge", [3, 1, 0.1, 0.01], ["column 9"], time="column 7"),
    Case(BEER, "Consumo de cerveja (litros)", "squared", "ridge", [1, 0.1, 0.01], time="Data"),
    Case(WINE, "quality", "squared", "none", [0]),
    Case(WINE, "quality", "absolute", "L1", [0.02]),
    Case(WINE, "quality", "logistic", "none", [0], positive="7"),
    Case(WINE, "quality", "logistic", "L1", [0.005], positive="7"),
]


def load(path: Path) -> pd.DataFrame:
    if path.name == CARS:
        names = [f"column {j}" for j in range(1, 10)]
        return pd.read_csv(path, sep=r"\s+", names=names, na_values="?")
    if path.name == BEER:
        table = pd.read_csv(path, decimal=",", thousands=".").dropna(how="all")
        since_1970 = pd.to_datetime(table["Data"]) - pd.Timestamp("1970-01-01")
        return table.assign(Data=since_1970.dt.days)
    if path.name == AIR:
        return pd.read_csv(path, index_col=0)
    return pd.read_csv(path, sep=";" if path.name == WINE else ",")


def estimator(case: Case, penalty: float, rows: int) -> BaseEstimator:
    """Returns scikit-learn's form of the mean loss plus the penalty."""
    c = 1 / (rows * penalty) if penalty else np.inf
    match case.loss, case.penalty:
        case "squared", "L1":
            return linear_model.Lasso(alpha=penalty / 2, tol=1e-14, max_iter=10**6)
        case "squared", _:
            return linear_model.Ridge(alpha=rows * penalty / 2, solver="svd")
        case "absolute", _:
            return linear_model.QuantileRegressor(alpha=penalty / 2)
        case "hinge", _:
            return svm.SVC(kernel="linear", C=c, tol=1e-10)
        case "logistic", "L1":
            return linear_model.LogisticRegression(
                C=c, l1_ratio=1, solver="saga", tol=1e-12, max_iter=10**6, random_state=0
            )
    return linear_model.LogisticRegression(C=c, solver="newton-cholesky", tol=1e-13)


def fit_and_predict(
    case: Case, penalty: float, x: pd.DataFrame, y: np.ndarray, training: np.ndarray
) -> np.ndarray:
    """Fits a pipeline to some rows, and returns its prediction or score for every row."""
    numbers = list(x.select_dtypes("number"))
    words = [name for name in x if name not in numbers]
    categories = [sorted(x[name].dropna().unique()) for name in words]
    encoder = make_pipeline(
        SimpleImputer(strategy="most_frequent"),
        OneHotEncoder(categories=categories, drop="first", sparse_output=False),
    )
    columns = ColumnTransformer(
        [("numbers", SimpleImputer(strategy=case.fill), numbers), ("words", encoder, words)]
    )
    pipeline = make_pipeline(columns, StandardScaler(), estimator(case, penalty, len(training)))
    pipeline.fit(x.iloc[training], y[training])
    return np.asarray(getattr(pipeline, "decision_function", pipeline.predict)(x))


def losses(name: str, z: np.ndarray, y: np.ndarray) -> np.ndarray:
    each: dict[str, np.ndarray] = {
        "squared": (z - y) ** 2,
        "absolute": abs(z - y),
        "hinge": np.maximum(0, 1 - y * z),
        "logistic": np.logaddexp(0, -y * z),
    }
    return each[name]


def folds(case: Case, table: pd.DataFrame) -> list[tuple[np.ndarray, ...]]:
    if case.group:
        return list(model_selection.LeaveOneGroupOut().split(table, groups=table[case.group]))
    times = table[case.time].to_numpy()
    distinct = np.unique(times)
    return [
        tuple(np.flatnonzero(np.isin(times, distinct[part])) for part in parts)
        for parts in model_selection.TimeSeriesSplit(5).split(distinct)
    ]


def solve(case: Case, folder: Path) -> dict[str, Any]:
    whole = load(folder / case.file).reset_index(drop=True)
    table = whole.dropna(subset=case.target)
    x = table.drop(columns=[case.target, *case.without, *filter(None, [case.group])])
    y = table[case.target].to_numpy()
    if case.loss in ("logistic", "hinge"):
        y = np.where(y.astype(str) == (case.positive or max(y)), 1, -1)

    best, errors, parts = case.lambdas[0], [], []
    if len(case.lambdas) > 1:
        parts = folds(case, table)
        for penalty in case.lambdas:
            each = [
                losses(case.loss, fit_and_predict(case, penalty, x, y, training), y)[held_out]
                for training, held_out in parts
            ]
            errors.append(np.concatenate(each).mean())
        best = case.lambdas[np.argmin(errors)]
    predictions = fit_and_predict(case, best, x, y, np.arange(len(y)))

    # The rows that have a gap are the ones that test the fills.
    has_gap = x.isna().any(axis=1).to_numpy()
    shown = [*np.flatnonzero(has_gap)[:3], 0, len(y) // 2, len(y) - 1]
    return vars(case) | {
        "folds": len(parts),
        "errors": errors,
        "predictions": {int(table.index[i]): predictions[i] for i in shown},
    }


if __name__ == "__main__":
    lines = [json.dumps(solve(case, Path(sys.argv[1]))) for case in CASES]
    print("[\n" + ",\n".join(lines) + "\n]")
