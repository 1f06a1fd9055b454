"""Writes reference.json: each family at ordinary and awkward parameters, worked out by mpmath from textbook formulas.

Run `python3 reference.py > reference.json` with mpmath and SciPy installed. SciPy only picks the points.
"""
import json
import math
from dataclasses import dataclass
from typing import Callable

import mpmath as mp
from scipy import stats
from scipy.stats._distn_infrastructure import rv_frozen

mp.mp.dps = 120  # so that 1 - cdf keeps its digits in the far tail
F = mp.mpf
Curve = Callable[[F], F]


@dataclass
class Law:
    density: Curve
    cdf: Curve
    raw_moment: Callable[[int], F]
    guide: rv_frozen


def gamma_cdf(a: F, x: F) -> F:
    return x**a * mp.exp(-x) / mp.gamma(a + 1) * mp.hyp1f1(1, a + 1, x, maxterms=10**8)


def beta_cdf(a: F, b: F, x: F) -> F:
    def terms(a: F, b: F, x: F) -> F:
        return (max(0, x * (a + b) - a) + 300) / (1 - x) if x < 1 else mp.inf
    if terms(b, a, 1 - x) < terms(a, b, x):
        return 1 - beta_cdf(b, a, 1 - x)
    total, term, n = F(0), F(1), 0
    while term > total * mp.eps:
        total, term, n = total + term, term * x * (a + b + n) / (a + 1 + n), n + 1
    return total * x**a * (1 - x) ** b / (a * mp.beta(a, b))


def from_moments(mean: F, variance: F) -> Callable[[int], F]:
    return lambda r: mean if r == 1 else variance + mean**2


def uniform(min: F, max: F) -> Law:
    return Law(lambda x: 1 / (max - min), lambda x: (x - min) / (max - min),
               lambda r: (max ** (r + 1) - min ** (r + 1)) / (r + 1) / (max - min),
               stats.uniform(float(min), float(max - min)))


def triangular(min: F, mode: F, max: F) -> Law:
    width = max - min

    def density(x: F) -> F:
        return 2 / width * ((x - min) / (mode - min) if x < mode or mode == max else (max - x) / (max - mode))
    return Law(density,
               lambda x: (x - min) ** 2 / width / (mode - min) if x <= mode
               else 1 - (max - x) ** 2 / width / (max - mode),
               lambda r: mp.quad(lambda x: x**r * density(x), sorted({min, mode, max})),
               stats.triang(float((mode - min) / width), float(min), float(width)))


def gamma(shape: F, scale: F) -> Law:
    return Law(lambda x: (x / scale) ** shape * mp.exp(-x / scale) / mp.gamma(shape) / x,
               lambda x: gamma_cdf(shape, x / scale),
               lambda r: scale**r * mp.rf(shape, r), stats.gamma(float(shape), scale=float(scale)))


def exponential(mean: F) -> Law:
    return gamma(F(1), mean)


def erlang(k: F, scale: F) -> Law:
    return gamma(k, scale)


def by_cdf(cdf: Curve, raw_moment: Callable[[int], F], guide: rv_frozen) -> Law:
    def density(x: F) -> F:
        step = (abs(x) or 1) * F(10) ** -40
        return (cdf(x + step) - cdf(x - step)) / (2 * step)
    return Law(density, cdf, raw_moment, guide)


def weibull(shape: F, scale: F) -> Law:
    return by_cdf(lambda x: 1 - mp.exp(-((x / scale) ** shape)), lambda r: scale**r * mp.gamma(1 + r / shape),
                  stats.weibull_min(float(shape), scale=float(scale)))


def normal(mean: F, sd: F) -> Law:
    return by_cdf(lambda x: mp.ncdf(x, mean, sd), from_moments(mean, sd**2), stats.norm(float(mean), float(sd)))


def lognormal(mu: F, sigma: F) -> Law:
    return by_cdf(lambda x: mp.ncdf(mp.log(x), mu, sigma), lambda r: mp.exp(r * mu + (r * sigma) ** 2 / 2),
                  stats.lognorm(float(sigma), scale=math.exp(mu)))


def beta(alpha: F, beta: F, min: F, max: F) -> Law:
    width, n = max - min, alpha + beta
    return Law(lambda x: (x - min) ** (alpha - 1) * (max - x) ** (beta - 1) / width ** (n - 1) / mp.beta(alpha, beta),
               lambda x: beta_cdf(alpha, beta, (x - min) / width),
               from_moments(min + width * alpha / n, width**2 * alpha * beta / n**2 / (n + 1)),
               stats.beta(float(alpha), float(beta), float(min), float(width)))


def pert(min: F, mode: F, max: F) -> Law:
    return beta((4 * mode + max - 5 * min) / (max - min), (5 * max - min - 4 * mode) / (max - min), min, max)


def burr(c: F, k: F, scale: F) -> Law:
    return by_cdf(lambda x: 1 - (1 + (x / scale) ** c) ** -k,
                  lambda r: scale**r * k * mp.beta(k - r / c, 1 + r / c) if r < c * k else mp.inf,
                  stats.burr12(float(c), float(k), scale=float(scale)))


def loglogistic(shape: F, scale: F) -> Law:
    return by_cdf(lambda x: 1 / (1 + (x / scale) ** -shape),
                  lambda r: scale**r / mp.sincpi(r / shape) if r < shape else mp.inf,
                  stats.fisk(float(shape), scale=float(scale)))


def pareto(shape: F, min: F) -> Law:
    return by_cdf(lambda x: 1 - (min / x) ** shape, lambda r: shape * min**r / (shape - r) if r < shape else mp.inf,
                  stats.pareto(float(shape), scale=float(min)))


def lomax(shape: F, scale: F) -> Law:
    return burr(F(1), shape, scale)


def generalized_pareto(shape: F, scale: F) -> Law:
    if shape == 0:
        return exponential(scale)
    return by_cdf(lambda x: 1 - (1 + shape * x / scale) ** (-1 / shape),
                  lambda r: mp.fprod(j * scale / (1 - j * shape) for j in range(1, r + 1)) if r * shape < 1 else mp.inf,
                  stats.genpareto(float(shape), scale=float(scale)))


def inverse_gamma(shape: F, scale: F) -> Law:
    return by_cdf(lambda x: 1 - gamma_cdf(shape, scale / x),
                  lambda r: scale**r * mp.rf(shape, -r) if r < shape else mp.inf,
                  stats.invgamma(float(shape), scale=float(scale)))


def pearson6(alpha: F, beta: F, scale: F) -> Law:
    return by_cdf(lambda x: beta_cdf(alpha, beta, x / (x + scale)),
                  lambda r: scale**r * mp.beta(alpha + r, beta - r) / mp.beta(alpha, beta) if r < beta else mp.inf,
                  stats.betaprime(float(alpha), float(beta), scale=float(scale)))


def inverse_gaussian(mean: F, shape: F) -> Law:
    def cdf(x: F) -> F:
        root = mp.sqrt(shape / x)
        return mp.ncdf(root * (x / mean - 1)) + mp.exp(2 * shape / mean) * mp.ncdf(-root * (x / mean + 1))
    return by_cdf(cdf, from_moments(mean, mean**3 / shape), stats.invgauss(float(mean / shape), scale=float(shape)))


def over_normal(value: Curve) -> Callable[[int], F]:
    def moment(r: int) -> F:
        with mp.workdps(30):
            return mp.quad(lambda z: value(z) ** r * mp.npdf(z), mp.linspace(-30, 30, 121))
    return moment


def johnson_sb(gamma: F, delta: F, min: F, max: F) -> Law:
    return by_cdf(lambda x: mp.ncdf(gamma + delta * mp.log((x - min) / (max - x))),
                  over_normal(lambda z: min + (max - min) / (1 + mp.exp((gamma - z) / delta))),
                  stats.johnsonsb(float(gamma), float(delta), float(min), float(max - min)))


def johnson_su(gamma: F, delta: F, location: F, scale: F) -> Law:
    return by_cdf(lambda x: mp.ncdf(gamma + delta * mp.asinh((x - location) / scale)),
                  over_normal(lambda z: location + scale * mp.sinh((z - gamma) / delta)),
                  stats.johnsonsu(float(gamma), float(delta), float(location), float(scale)))


def logistic(location: F, scale: F) -> Law:
    return by_cdf(lambda x: 1 / (1 + mp.exp((location - x) / scale)), from_moments(location, (mp.pi * scale) ** 2 / 3),
                  stats.logistic(float(location), float(scale)))


def gumbel(location: F, scale: F) -> Law:
    return by_cdf(lambda x: mp.exp(-mp.exp((location - x) / scale)),
                  from_moments(location + mp.euler * scale, (mp.pi * scale) ** 2 / 6),
                  stats.gumbel_r(float(location), float(scale)))


def laplace(location: F, scale: F) -> Law:
    return by_cdf(lambda x: (1 + mp.sign(x - location) * (1 - mp.exp(-abs(x - location) / scale))) / 2,
                  from_moments(location, 2 * scale**2), stats.laplace(float(location), float(scale)))


def binomial(n: F, p: F) -> Law:
    return Law(lambda k: mp.binomial(n, k) * p**k * (1 - p) ** (n - k),
               lambda k: beta_cdf(n - k, k + 1, 1 - p) if k < n else F(1),
               from_moments(n * p, n * p * (1 - p)), stats.binom(int(n), float(p)))


def bernoulli(p: F) -> Law:
    return binomial(F(1), p)


def poisson(mean: F) -> Law:
    return Law(lambda k: mean**k * mp.exp(-mean) / mp.factorial(k), lambda k: 1 - gamma_cdf(k + 1, mean),
               from_moments(mean, mean),
               stats.poisson(float(mean)))


def geometric(p: F) -> Law:
    return Law(lambda k: p * (1 - p) ** k, lambda k: 1 - (1 - p) ** (k + 1), from_moments((1 - p) / p, (1 - p) / p**2),
               stats.geom(float(p), loc=-1))


def negative_binomial(size: F, mean: F) -> Law:
    p = size / (size + mean)
    return Law(lambda k: mp.binomial(k + size - 1, k) * p**size * (1 - p) ** k, lambda k: beta_cdf(size, k + 1, p),
               from_moments(mean, mean + mean**2 / size), stats.nbinom(float(size), float(p)))


def discrete_uniform(min: F, max: F) -> Law:
    n = max - min + 1
    return Law(lambda k: 1 / n, lambda k: (k - min + 1) / n, from_moments((min + max) / 2, (n**2 - 1) / 12),
               stats.randint(int(min), int(max) + 1))


def zipf(exponent: F, n: F = mp.inf) -> Law:
    def power_sum(s: F, last: F) -> F:
        if last == mp.inf:
            return mp.zeta(s) if s > 1 else mp.inf
        return mp.fsum(F(k) ** -s for k in range(1, int(last) + 1))
    total = power_sum(exponent, n)
    return Law(lambda k: k**-exponent / total, lambda k: power_sum(exponent, k) / total,
               lambda r: power_sum(exponent - r, n) / total, stats.geom(30 / float(min(n, 3000))))


CASES: dict[Callable[..., Law], list[tuple[float, ...]]] = {
    uniform: [(2, 7), (-1e-9, 3e-9), (1e9, 1e9 + 1)],
    triangular: [(1, 3, 10), (0, 0, 1), (-5, 2, 2)],
    pert: [(1, 3, 10), (0, 0, 1), (-5, 2, 2)],
    exponential: [(2.5,), (1e-12,), (1e12,)],
    gamma: [(0.4, 10), (0.05, 1), (1, 3), (2.5, 1), (50, 1e-9), (9000, 1), (1e4, 1), (1e8, 1)],
    erlang: [(1, 2), (3, 0.5), (400, 1)],
    weibull: [(1.7, 3), (0.2, 1e-6), (1, 5), (1e5, 1000)],
    normal: [(5, 2), (1e6, 1e-3), (0, 1e9)],
    lognormal: [(1, 0.6), (0, 1), (-20, 4), (7, 1e-5)],
    beta: [(2, 5, 1, 11), (0.5, 200, 0, 1), (0.05, 0.05, 0, 1), (1, 1, -1, 1),
           (1e6, 3e6, 0, 1), (3, 1e9, 0, 1e9), (300, 0.7, 0, 1)],
    burr: [(2, 3, 1), (0.5, 1.5, 10), (40, 0.06, 1), (2, 1e6, 1e3)],
    loglogistic: [(5, 2), (1.5, 1e-3), (0.8, 1), (1e4, 1)],
    pareto: [(2.5, 1), (1.27, 1e3), (0.7, 1), (300, 2)],
    lomax: [(4.5, 1), (1.5, 2), (1e7, 1e7)],
    generalized_pareto: [(0.2, 1), (0, 2), (1e-12, 1), (-0.4, 3), (-1, 2), (-2, 1), (1.5, 1)],
    inverse_gamma: [(5, 2), (0.6, 1), (1.5, 1e-6), (1e6, 1e6)],
    pearson6: [(3, 6, 2), (0.2, 0.7, 1), (2, 1e7, 1e7), (1e5, 1.5, 1e-5)],
    inverse_gaussian: [(2, 5), (1, 0.01), (1e-3, 1)],
    johnson_sb: [(1, 1.5, 0, 10), (0, 0.2, 0, 1), (6, 1, 0, 1e3)],
    johnson_su: [(-1, 2, 5, 1), (2, 0.5, 0, 1e-3), (0, 50, 0, 50)],
    logistic: [(5, 2), (0, 1e-9)],
    gumbel: [(5, 2), (-1e3, 1e-2)],
    laplace: [(5, 2), (0, 1e6)],
    bernoulli: [(0.75,), (1e-12,)],
    binomial: [(20, 0.3), (5, 0.5), (40, 0.25), (1000, 0.97), (1e9, 1e-9), (1e7, 0.4)],
    poisson: [(10,), (4,), (1e-6,), (9.99,), (35,), (1e8,)],
    geometric: [(0.2,), (1e-9,), (0.999,)],
    negative_binomial: [(2, 8), (0.05, 30), (1e9, 3), (400, 1e5)],
    discrete_uniform: [(3, 7), (-1e12, 1e12)],
    zipf: [(1.2, 1000), (1, 5000), (0, 50), (0.5, 2000), (2.5,), (1.5,), (6,), (30,)],
}


def points(law: Law) -> list[float]:
    """Points from far in the lower tail to far in the upper, where SciPy can find them."""
    low, high = law.guide.support()
    found = [law.guide.ppf(p) for p in (1e-12, 1e-3, 0.3, 0.5, 0.9)] + [law.guide.isf(q) for q in (1e-6, 1e-15)]
    counting = isinstance(law.guide.dist, stats.rv_discrete)
    rounded = {float(x if counting else f"{x:.12g}") for x in found if math.isfinite(x)}
    return sorted(x for x in rounded if low < x < high or counting and low <= x <= high)


def number(x: F) -> float | None:
    return float(x) if mp.isfinite(x) else None


def case(family: Callable[..., Law], values: tuple[float, ...]) -> str:
    args = dict(zip(family.__code__.co_varnames, values))
    law = family(*map(F, values))
    mean, square = law.raw_moment(1), law.raw_moment(2)
    rows = []
    for x in points(law):
        if (x <= args.get("n", math.inf) and 1e-60 < (below := law.cdf(F(x)))
                and (below >= 1 or 1 - below > 1e-60) and law.density(F(x)) > 0):
            rows.append([x, float(mp.log(law.density(F(x)))), float(below), float(max(0, 1 - below))])
    return json.dumps({"family": family.__name__, "args": args,
                       "mean": number(mean), "variance": number(square - mean**2), "points": rows})


if __name__ == "__main__":
    print("[\n" + ",\n".join(case(family, values) for family, settings in CASES.items() for values in settings) + "\n]")
