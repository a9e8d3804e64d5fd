"""The walk forward of one position's block maxima, raw and filtered. Its stress loss is a GEV variable."""
import numpy as np
from scipy.stats import genextreme

ROWS, WINDOW, REFIT, LEVEL = 5, 200, 50, 0.95

prices = np.loadtxt("samples/dow30-prices.csv", delimiter=",", skiprows=1, usecols=1)
losses = 1 - prices[1:] / prices[:-1]
maxima = losses[: len(losses) // ROWS * ROWS].reshape(-1, ROWS).max(axis=1)


def volatilities(known):
    variance = [np.mean(losses[:250] ** 2)]
    for loss in losses:
        variance.append(0.06 * loss**2 + 0.94 * variance[-1])
    return np.maximum(np.sqrt(variance), 0.1 * np.sqrt(np.mean(losses[:known] ** 2)))


def fit(sample):
    unit = sample.std()
    shape, location, scale = genextreme.fit(sample / unit, -0.1, loc=np.median(sample) / unit, scale=0.7)
    return genextreme(shape, location * unit, scale * unit)


for filtered in (False, True):
    var, es = [], []
    for start in range(WINDOW, len(maxima), REFIT):
        sizes = volatilities(start * ROWS)[::ROWS][: len(maxima)] if filtered else np.ones(len(maxima))
        law = fit((maxima / sizes)[start - WINDOW : start])
        var.extend(sizes[start : start + REFIT] * law.ppf(LEVEL))
        es.extend(sizes[start : start + REFIT] * law.expect(lb=law.ppf(LEVEL), conditional=True))
    print(filtered, np.sum(maxima[WINDOW:] > var), np.mean(var), np.mean(es), var[-1])
    if filtered:
        today = volatilities(len(losses))
        law = fit(maxima / today[::ROWS][: len(maxima)])
        print("next block: location, scale, shape", law.args[1] * today[-1], law.args[2] * today[-1], -law.args[0])
