"""Leave-one-subject-out VO2 prediction on the wearables data, with scikit-learn. Run it to print the table."""
import os
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import signal
from sklearn.ensemble import HistGradientBoostingRegressor, RandomForestRegressor
from sklearn.linear_model import LinearRegression, Ridge
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

DATA = Path(os.environ["CARDIOMESH_TEST_DATA"]) / "wearables"


def load():
    """Per subject: the five wearable channels (ventilation per kg) and VO2 in mL/kg/min."""
    for subject, mass in pd.read_csv(DATA / "subjects.csv").iloc[:, :2].values:
        table = pd.read_csv(DATA / f"{subject}.csv").values
        yield table[:, 1:6] / [1, mass, 1, 1, 1], table[:, 6] / mass


def low_passed(x):
    x = np.column_stack([x, np.diff(x[:, 0], prepend=x[0, 0])])
    return signal.filtfilt(*signal.butter(2, 0.01, fs=1), x, axis=0)


def causal_bank(x):
    poles = np.exp(-1 / np.array([2, 6, 15, 40, 100, 300]))
    return np.column_stack([x] + [x[0] + signal.lfilter([1 - p], [1, -p], x - x[0], axis=0) for p in poles])


class LinearThenTrees:
    def fit(self, x, y):
        self.linear = make_pipeline(StandardScaler(), Ridge(100)).fit(x, y)
        self.trees = HistGradientBoostingRegressor(max_iter=60, max_depth=3, random_state=0)
        self.trees.fit(x, y - self.linear.predict(x))
        return self

    def predict(self, x):
        return self.linear.predict(x) + self.trees.predict(x)


MODELS = {
    "line on HR": (lambda x: x[:, :1], LinearRegression),
    "forest": (low_passed, lambda: RandomForestRegressor(
        50, max_features=1 / 3, min_samples_leaf=20, random_state=0, n_jobs=-1)),
    "causal linear": (causal_bank, lambda: make_pipeline(StandardScaler(), Ridge(100))),
    "causal linear + trees": (causal_bank, LinearThenTrees),
}


def validate(subjects, features, model):
    """Mean over subjects of RMSE and of r."""
    tables, scores = [(features(x), y) for x, y in subjects], []
    for held, (x, y) in enumerate(tables):
        rest = tables[:held] + tables[held + 1:]
        predicted = model().fit(np.vstack([t[0] for t in rest]), np.concatenate([t[1] for t in rest])).predict(x)
        scores.append((np.sqrt(np.mean((predicted - y) ** 2)), np.corrcoef(predicted, y)[0, 1]))
    return np.mean(scores, axis=0)


if __name__ == "__main__":
    everyone = list(load())
    for name, (features, model) in MODELS.items():
        start = time.perf_counter()
        rmse, r = validate(everyone, features, model)
        print(f"{name:22} RMSE {rmse:.3f} mL/kg/min  r {r:.3f}  {time.perf_counter() - start:.0f} s")
