"""The forecast ladder of the sample book, with SciPy alone. The tests in Forecasting compare with what it prints.

Run from the checkout's root: python3 tests/peers/forecast.py
"""
import numpy as np
import pandas as pd
from scipy import optimize, signal, stats

WINDOW, REFIT, YEAR, TAIL = 1000, 50, 250, 0.01


def simplex(function, start, args=(), disp=0):
    return optimize.fmin(function, start, args, xtol=1e-9, ftol=1e-11, maxiter=9999, maxfun=9999, disp=disp)


def recursion(inputs, memory, start):
    """One value more than there are inputs: the last is tomorrow's."""
    return np.r_[start, signal.lfilter([1], [1, -memory], inputs, zi=[memory * start])[0]]


def garch_variances(parameters, shocks):
    omega, gain, loss, beta = parameters
    return recursion(omega + np.where(shocks > 0, loss, gain) * shocks ** 2, beta, 1)


def blend_pot(window, later=()):
    """VaR and ES for the day after the window, and after each later loss, at the window's parameters."""
    mean, unit = window.mean(), window.std()
    shocks, count = (np.r_[window, later] - mean) / unit, len(window)

    def deviance(parameters):
        variance = garch_variances(parameters, shocks[:count])[:-1]
        return np.sum(np.log(variance) + shocks[:count] ** 2 / variance)

    bounds = [(1e-8, 10), (0, 2), (0, 2), (0, 0.9999)]
    starts = [0.1, 0.1, 0.1, 0.8], [0.01, 0.02, 0.02, 0.97], [0.6, 0.15, 0.15, 0.2], [0.002, 0.005, 0.005, 0.992]
    fits = (optimize.minimize(deviance, start, bounds=bounds, options={"ftol": 1e-14}) for start in starts)
    garch = garch_variances(min(fits, key=lambda fit: fit.fun).x, shocks)
    volatility = (np.sqrt(garch) + np.sqrt(recursion(0.06 * shocks ** 2, 0.94, 1))) / 2

    residuals = shocks[:count] / volatility[:count]
    threshold = np.sort(residuals)[int(np.ceil(0.9 * count)) - 1]
    excesses = residuals[residuals > threshold] - threshold
    fitted = stats.genpareto.fit(excesses, floc=0, optimizer=simplex)[0]
    shape = (len(excesses) * fitted + 100 * 0.15) / (len(excesses) + 100)
    scale = stats.genpareto.fit(excesses, fc=shape, floc=0, optimizer=simplex)[2]
    var = threshold + stats.genpareto.isf(TAIL * count / len(excesses), shape, scale=scale)
    es = (var + scale - shape * threshold) / (1 - shape)
    return mean + unit * volatility[count:, None] * [var, es]


def shortfall(losses):
    """The empirical ES at 0.975 along the last axis, with a fractional weight on the last loss."""
    size = 0.025 * losses.shape[-1]
    return np.sort(losses)[..., ::-1] @ np.clip(size - np.arange(losses.shape[-1]), 0, 1) / size


def years(losses):
    return shortfall(np.lib.stride_tricks.sliding_window_view(losses, YEAR))


def at_todays_volatility(losses):
    volatility = np.sqrt(recursion(0.06 * losses ** 2, 0.94, np.mean(losses[:YEAR] ** 2)))
    volatility = np.maximum(volatility, 0.1 * np.sqrt(np.mean(losses ** 2)))
    return losses * volatility[-1] / volatility[:-1]


def worst_year(name, figures, dates):
    first = np.argmax(figures >= figures.max() * (1 - 1e-12))
    print(f"{name} {figures[first]:.9g} from {dates[first]} to {dates[first + YEAR - 1]}")


def ladder(positions, dates):
    total = positions.sum(axis=0)
    print("VaR and ES", blend_pot(total[-WINDOW:])[0])
    print("sum of the positions' ES", sum(blend_pot(losses[-WINDOW:])[0, 1] for losses in positions))
    scaled = np.array([at_todays_volatility(losses) for losses in positions])
    print("ratio", shortfall(scaled.sum(axis=0)[-WINDOW:]) / shortfall(scaled[:, -WINDOW:]).sum())
    worst_year("worst ratio", years(scaled.sum(axis=0)) / sum(map(years, scaled)), dates)
    worst_year("stressed ES", years(total), dates)
    print("worst day", dates[total.argmax()], total.max())


def walk(total):
    ends = range(WINDOW, len(total), REFIT)
    var = np.vstack([blend_pot(total[end - WINDOW:end], total[end:end + REFIT])[:-1] for end in ends])[:, 0]
    print(f"breaches {np.sum(total[WINDOW:] > var)} of {len(var)}, mean VaR {var.mean():.9g}")


def sample_book():
    """Each position's daily losses."""
    prices = pd.read_csv("samples/dow30-prices.csv", index_col=0)
    book = pd.read_csv("samples/dow30-book.csv", index_col=0)["exposure"]
    return -(prices[book.index].pct_change().dropna() * book)


if __name__ == "__main__":
    table = sample_book()
    ladder(table.to_numpy().T, table.index)
    book_losses = table.sum(axis=1).to_numpy()
    walk(book_losses)
    print("ES of C on 1998-08-31, whose likelihood has two peaks", blend_pot(table["C"][:1938].to_numpy()[-WINDOW:])[0, 1])
    carried = blend_pot(book_losses[-1020:-20], book_losses[-20:])[:, 1]
    print("ES 20 days before the end, and at the end with the parameters of then", carried[0], carried[-1])
