"""Times SciPy on the data files in the working folder. Comparison.cs reads the output."""

import statistics
import time

import numpy
from scipy import stats

THRESHOLD = 30


def seconds_per_run(run):
    start, runs = time.process_time(), 0
    while time.process_time() - start < 0.2:
        run()
        runs += 1
    return (time.process_time() - start) / runs


def report(key, peer, run, answers):
    fit = run()
    seconds = statistics.median(seconds_per_run(run) for _ in range(5))
    print(key, peer, seconds, *answers(*fit), sep=",")


def excesses():
    return values[values > THRESHOLD] - THRESHOLD


maxima, values = numpy.loadtxt("gev"), numpy.loadtxt("gpd")

# SciPy's GEV shape has the opposite sign.
report("gev", "SciPy genextreme", lambda: stats.genextreme.fit(maxima),
       lambda c, location, scale: (location, scale, -c, stats.genextreme.logpdf(maxima, c, location, scale).sum()))
report("gpd", "SciPy genpareto", lambda: stats.genpareto.fit(excesses(), floc=0),
       lambda shape, _, scale: (numpy.log(scale), shape, stats.genpareto.logpdf(excesses(), shape, 0, scale).sum()))
