"""Fits six families to a CSV file of one column in SciPy, and tests each: fit_scipy.py FILE"""
import sys

import numpy
from scipy import stats

# All but the normal start at 0, as they do in fitq.
FAMILIES = [stats.expon, stats.gamma, stats.weibull_min, stats.lognorm, stats.norm, stats.fisk]


def main(path: str) -> None:
    values = numpy.loadtxt(path, skiprows=1)
    for family in FAMILIES:
        held = {} if family is stats.norm else {"floc": 0}
        law = family(*family.fit(values, **held))
        print(family.name, law.logpdf(values).sum(), stats.kstest(values, law.cdf).statistic)


if __name__ == "__main__":
    main(sys.argv[1])
