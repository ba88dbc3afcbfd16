"""All that differs between a numeric, a yes/no and a count response."""

from abc import ABC, abstractmethod

import numpy as np
from scipy.special import expit, logit, nbdtrik, pdtrik, xlogy

from .arrays import Array
from .errors import one_of

FARTHEST = 30.0  # on the link's scale; a probability is then 1e-13 from its end


class Family(ABC):
    """Each link is the canonical one, so a mean's variance is also its derivative."""

    name: str
    model: str
    loss = "deviance"
    scale: str  # of the coefficients; {} stands for the response
    ratio = ""  # what a coefficient's exponential is called
    average: str
    default_rule = "recalibrated"
    estimates_dispersion = True
    linear = False

    @abstractmethod
    def link(self, mean: Array) -> Array: ...

    @abstractmethod
    def mean(self, linked: Array) -> Array: ...

    @abstractmethod
    def variance(self, mean: Array) -> Array:
        """At a dispersion of 1."""

    @abstractmethod
    def deviance(self, y: Array, mean: Array) -> Array:
        """Of each row."""

    def score_interval(self, mean: float, spread: float) -> tuple[float, float]:
        """Each m with (mean − m)² ≤ 1.96²·spread·variance(m). A variance is a quadratic in m."""
        variance = np.polyfit([0, 0.5, 1], self.variance(np.array([0, 0.5, 1])), 2)
        ends = np.roots(np.array([1, -2 * mean, mean**2]) - 1.96**2 * spread * variance).real
        return float(max(ends.min(), -np.inf if self.linear else 0)), float(ends.max())

    def impossible(self, y: Array) -> Array:
        return np.zeros(len(y), dtype=bool)

    def new_case(self, mean: Array, dispersion: float, share: float) -> Array:
        """The value below which this share of new cases falls."""
        raise NotImplementedError

    def working(self, y: Array, linked: Array) -> tuple[Array, Array]:
        """For reweighted least squares: the residual on the link's scale, and its weight."""
        mean = self.mean(linked)
        variance = self.variance(mean)
        return (y - mean) / variance, variance

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return find_family, (self.name,)


class Linear(Family):
    name, model, loss, scale, average = "linear", "linear", "squared error", "{}", "mean"
    default_rule, linear = "averaged", True

    def link(self, mean: Array) -> Array:
        return mean

    def mean(self, linked: Array) -> Array:
        return linked

    def variance(self, mean: Array) -> Array:
        return np.ones_like(mean)

    def deviance(self, y: Array, mean: Array) -> Array:
        return (y - mean) ** 2


class Binary(Family):
    name, model, scale, ratio, average = (
        "binary",
        "logistic",
        "log odds of {}",
        "odds ratio",
        "odds",
    )
    estimates_dispersion = False

    def link(self, mean: Array) -> Array:
        return np.clip(logit(mean), -FARTHEST, FARTHEST)

    def mean(self, linked: Array) -> Array:
        return expit(np.clip(linked, -FARTHEST, FARTHEST))

    def variance(self, mean: Array) -> Array:
        return mean * (1 - mean)

    def deviance(self, y: Array, mean: Array) -> Array:
        return -2 * np.log(np.where(y > 0, mean, 1 - mean))

    def impossible(self, y: Array) -> Array:
        return (y < 0) | (y > 1)

    def new_case(self, mean: Array, dispersion: float, share: float) -> Array:
        return (1 - mean < share).astype(float)


class Count(Family):
    name, model, scale, ratio, average = "count", "Poisson", "log rate of {}", "rate ratio", "rate"

    def link(self, mean: Array) -> Array:
        return np.log(np.maximum(mean, np.exp(-FARTHEST)))

    def mean(self, linked: Array) -> Array:
        return np.exp(np.clip(linked, -FARTHEST, 2 * FARTHEST))

    def variance(self, mean: Array) -> Array:
        return mean

    def deviance(self, y: Array, mean: Array) -> Array:
        return 2 * (xlogy(y, y / mean) - y + mean)

    def impossible(self, y: Array) -> Array:
        return (y < 0) | (np.abs(y - np.round(y)) > 0)

    def new_case(self, mean: Array, dispersion: float, share: float) -> Array:
        """Poisson, or the negative binomial with this dispersion."""
        if dispersion < 1.01:
            point = pdtrik(share, mean)
        else:
            point = nbdtrik(share, mean / (dispersion - 1), 1 / dispersion)
        return np.ceil(np.where(np.isnan(point), mean, point) - 1e-9) + 0.0


LINEAR, BINARY, COUNT = Linear(), Binary(), Count()
FAMILIES: dict[str, Family] = {family.name: family for family in (LINEAR, BINARY, COUNT)}


def find_family(name: object) -> Family:
    return FAMILIES[one_of("family", name, FAMILIES)]
