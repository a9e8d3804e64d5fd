"""The figures that BreachStatisticsTests, BallTests, EventSpanTests and the service's tests take from SciPy.

Run from the checkout's root: python3 tests/peers/closed_forms.py
"""
import numpy as np
import pandas as pd
from scipy import optimize, stats

from forecast import sample_book, simplex


def breach_statistics():
    kupiec = stats.power_divergence([10_300, 989_700], [10_000, 990_000], lambda_=0)
    print("a million days: Kupiec", *kupiec, "and the chance of as many", stats.binom.sf(10_299, 1_000_000, 0.01))
    for days in (298, 299, 1528, 100_000):
        counts = np.arange(days // 50)
        proving = counts[stats.beta.ppf(0.95, counts + 1, days - counts) <= 0.01]
        print(f"{days} days prove cover with at most", proving.max(initial=-1), "breaches")


def worst_var(quantile_at_tail, tail, delta):
    """In a Rényi ball of order 2."""
    def overspend(smaller):
        return np.log(tail ** 2 / smaller + (1 - tail) ** 2 / (1 - smaller)) - delta

    return quantile_at_tail(optimize.brentq(overspend, 1e-12, tail, xtol=1e-18))


def long_run(losses, tail=0.01):
    threshold = np.sort(losses)[int(np.ceil(0.95 * len(losses))) - 1]
    excesses = losses[losses > threshold] - threshold
    shape, _, scale = stats.genpareto.fit(excesses / excesses.mean(), floc=0, optimizer=simplex)
    law = stats.genpareto(shape, threshold, scale * excesses.mean())

    def quantile_at_tail(chance):
        return law.isf(chance * len(losses) / len(excesses))

    var = quantile_at_tail(tail)
    shortfall = (var + scale * excesses.mean() - shape * threshold) / (1 - shape)
    print("the sample book's long-run VaR, ES and worst VaR", var, shortfall, worst_var(quantile_at_tail, tail, 0.01))


def ten_year_claim():
    claims = pd.read_csv("samples/danish-fire.csv").iloc[:, 1].to_numpy()
    excesses = claims[claims > 10] - 10
    shape, _, scale = stats.genpareto.fit(excesses, floc=0, optimizer=simplex)
    for years in (11, 22):
        print(f"the ten-year claim, over {years} years", stats.genpareto.isf(years / 10 / len(excesses), shape, 10, scale))


if __name__ == "__main__":
    breach_statistics()
    print("rainfall's worst 100-year level", worst_var(stats.genextreme(-0.107236, 40.783, 9.72838).isf, 0.01, 0.05))
    long_run(sample_book().sum(axis=1).to_numpy())
    ten_year_claim()
