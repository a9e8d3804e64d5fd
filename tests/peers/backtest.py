"""The Dow backtest done with SciPy alone. BacktestTests compares EvtCluster with the figures that this prints.

Run from the checkout's root: python3 tests/peers/backtest.py
"""
import numpy as np
from scipy import optimize, signal, stats

WINDOW, REFIT, TAIL = 1000, 50, 0.01


def simplex(function, start, args=(), disp=0):
    return optimize.fmin(function, start, args, xtol=1e-9, ftol=1e-11, maxiter=9999, maxfun=9999, disp=disp)


def historical(losses, days):
    ascending = np.sort(losses[:WINDOW])
    return np.tile([ascending[989], ascending[990:].mean(), 0], (days, 1))


def pot(losses, days):
    window = losses[:WINDOW]
    threshold = np.sort(window)[899]
    excesses = window[window > threshold] - threshold
    shape, _, scale = stats.genpareto.fit(excesses / excesses.mean(), floc=0, optimizer=simplex)
    scale *= excesses.mean()
    var = threshold + stats.genpareto.isf(TAIL * WINDOW / len(excesses), shape, scale=scale)
    return np.tile([var, (var + scale - shape * threshold) / (1 - shape), shape], (days, 1))


def variances(parameters, losses):
    mean, omega, alpha, beta = parameters
    squares = (losses - mean) ** 2
    start = squares[:WINDOW].mean()
    return signal.lfilter([1], [1, -beta], omega + alpha * np.r_[start, squares[:-1]], zi=[beta * start])[0]


def garch_pot(losses, days):
    percent = 100 * losses

    def deviance(parameters):
        if min(parameters[1:]) < 0:
            return np.inf
        variance = variances(parameters, percent[:WINDOW])
        return np.sum(np.log(variance) + (percent[:WINDOW] - parameters[0]) ** 2 / variance)

    fit = simplex(deviance, [0, 0.03, 0.07, 0.88])
    volatility = np.sqrt(variances(fit, percent))
    forecasts = pot((percent - fit[0]) / volatility, days)
    forecasts[:, :2] = (fit[0] + volatility[WINDOW:, None] * forecasts[:, :2]) / 100
    return forecasts


def chance_of_z2(z2, var, es, shape, records=100_000, batch=5000):
    random, as_low = np.random.default_rng(1), 0
    for _ in range(records // batch):
        record, day = np.nonzero(random.random((batch, len(var))) < TAIL)
        excess = stats.genpareto.rvs(shape[day], random_state=random) * (1 - shape[day])
        sums = np.bincount(record, (var[day] + (es[day] - var[day]) * excess) / es[day], batch)
        as_low += np.sum(1 - sums / (len(var) * TAIL) <= z2)
    return as_low / records


def report(model, losses):
    runs = [losses[start:start + WINDOW + REFIT] for start in range(0, len(losses) - WINDOW, REFIT)]
    var, es, shape = np.vstack([model(run, len(run) - WINDOW) for run in runs]).T
    came = losses[WINDOW:]
    breached, days = came > var, len(came)
    breaches = breached.sum()
    kupiec = stats.power_divergence([breaches, days - breaches], [days * TAIL, days * (1 - TAIL)], lambda_=0)[0]
    pairs = [[np.sum((breached[:-1] == before) & (breached[1:] == after)) for after in (0, 1)] for before in (0, 1)]
    independence = stats.chi2_contingency(pairs, correction=False, lambda_=0)[0]
    z2 = 1 - np.sum(came * breached / es) / (days * TAIL)
    print(f"{model.__name__}: {breaches} of {days} ({breached[-250:].sum()} in the last 250), Kupiec {kupiec:.8f}, "
          f"Christoffersen {independence:.8f}, Z2 {z2:.7f} (p {chance_of_z2(z2, var, es, shape):.4f}), "
          f"quantile loss {np.mean((came - var) * (breached - TAIL)):.9e}")


if __name__ == "__main__":
    prices = np.genfromtxt("samples/dow30-prices.csv", delimiter=",", skip_header=1)[:, 1:]
    for each in (historical, pot, garch_pot):
        report(each, (1 - prices[1:] / prices[:-1]).mean(axis=1))
