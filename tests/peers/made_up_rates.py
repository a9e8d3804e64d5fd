"""Writes samples/made-up-rates.csv: random walks on the sample prices' dates. Run it from the checkout's root."""
import numpy as np
import pandas as pd

dates = pd.read_csv("samples/dow30-prices.csv", usecols=[0]).iloc[:, 0]
random = np.random.default_rng(1)
dollar = random.standard_t(6, len(dates))
rates = {}
for pair, last, sign, digits in [("EURUSD", 1.10, -1, 4), ("GBPUSD", 1.50, -1, 4), ("USDJPY", 110.0, 1, 2)]:
    path = np.cumsum(0.0035 * (sign * dollar + random.standard_t(6, len(dates))))
    rates[pair] = (last * np.exp(path - path[-1])).round(digits)
pd.DataFrame(rates, index=dates.rename("date")).to_csv("samples/made-up-rates.csv")
