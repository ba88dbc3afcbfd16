"""All that differs between a numeric, a yes/no and a count response.

Other modules ask a family what it takes, how it is fitted and what its parts are called. None of
them tests which family it is.
"""

from abc import ABC, abstractmethod
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import (
    betainc,
    betaincinv,
    expit,
    gammaincc,
    gammaincinv,
    logit,
    nbdtrik,
    ndtr,
    ndtri,
    pdtrik,
    stdtrit,
    xlogy,
)

from .arrays import Array
from .errors import one_of
from .tolerances import TINY

FARTHEST = 30.0  # on the link's scale; a probability is then 1e-13 from its end
Option = Literal["log", "l1", "cross-validation", "estimated tau", "event", "exposure"]


class Words(NamedTuple):
    """In each, {} stands for the response."""

    model: str
    regression: str
    menu: str
    scale: str  # of the coefficients
    ratio: str  # a coefficient's exponential, if that is what people read
    average: str
    measure: str  # what the overall finding is
    quantity: str  # what a difference on the model's scale is a difference in
    predicted: str
    prediction: str  # as a table's heading
    suits: str = ""  # why a response is taken to be of this family
    impossible: str = ""  # what is wrong with a value that the response cannot have
    loss: str = "deviance"
    residual: str = "Deviance residual"


class Family(ABC):
    """Each link is the canonical one, so a mean's variance is also its derivative."""

    name: str
    link_name: str
    words: Words
    options: tuple[Option, ...]  # of those that only some families take
    default_rule = "recalibrated"
    penalty_rule = "aic"  # the default where the options call for a single λ
    discrete = True  # one row shows little, and rows can separate
    reweighted = True  # fitted by repeated working problems, whose noise level is known
    estimates_dispersion = True
    least = 0.0  # of the means

    def takes(self, option: Option) -> bool:
        return option in self.options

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

    @abstractmethod
    def at_most(self, total: Array, size: Array, mean: Array, dispersion: float) -> Array:
        """The chance that `size` cases with this mean add up to `total` or less.

        It is exact at whole totals and sizes, and runs smoothly between them.
        """

    def residuals(self, y: Array, mean: Array) -> Array:
        return np.sign(y - mean) * np.sqrt(np.abs(self.deviance(y, mean)))

    def centre(self, mean: float) -> float:
        """What is taken off a response with this mean, before it is fitted."""
        return 0.0

    def steady_mean(self, y: Array, weights: Array) -> float:
        """Half an event keeps its link finite."""
        return float((weights @ y + 0.5) / (weights.sum() + 1))

    def score_interval(self, mean: float, spread: float) -> tuple[float, float]:
        """Each m with (mean − m)² ≤ 1.96²·spread·variance(m). A variance is a quadratic in m."""
        variance = np.polyfit([0, 0.5, 1], self.variance(np.array([0, 0.5, 1])), 2)
        ends = np.roots(np.array([1, -2 * mean, mean**2]) - 1.96**2 * spread * variance).real
        return float(max(ends.min(), self.least)), float(ends.max())

    @abstractmethod
    def plain_interval(
        self, mean: float, variance: float, rows: float, dof: float, level: float
    ) -> tuple[float, float]:
        """For the `mean` of so many `rows`, whose `variance` has `dof` degrees of freedom."""

    def events(self, y: Array) -> Array:
        """Flags the rows in which something happened."""
        return y > 0

    def impossible(self, y: Array) -> Array:
        return np.zeros(len(y), dtype=bool)

    def new_case(self, mean: Array, dispersion: float, share: float) -> Array:
        """Of a discrete response: the value below which this share of new cases falls."""
        raise NotImplementedError

    def working(self, y: Array, linked: Array) -> tuple[Array, Array]:
        """For reweighted least squares: the residual on the link's scale, and its weight."""
        mean = self.mean(linked)
        variance = self.variance(mean)
        return (y - mean) / variance, variance

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return find_family, (self.name,)


class Linear(Family):
    name, link_name = "linear", "identity"
    words = Words(
        model="linear",
        regression="regression",
        menu="Linear, for a number",
        scale="{}",
        ratio="",
        average="mean",
        measure="mean of {}",
        quantity="{}",
        predicted="{}",
        prediction="Prediction",
        loss="squared error",
        residual="Observed − predicted",
    )
    options = ("log", "l1", "cross-validation", "estimated tau")
    default_rule, penalty_rule = "averaged", "cv10"
    discrete = reweighted = False
    least = -np.inf

    def link(self, mean: Array) -> Array:
        return mean

    def mean(self, linked: Array) -> Array:
        return linked

    def variance(self, mean: Array) -> Array:
        return np.ones_like(mean)

    def deviance(self, y: Array, mean: Array) -> Array:
        return (y - mean) ** 2

    def at_most(self, total: Array, size: Array, mean: Array, dispersion: float) -> Array:
        return ndtr((total - size * mean) / np.sqrt(size * dispersion + TINY))

    def centre(self, mean: float) -> float:
        return mean

    def plain_interval(
        self, mean: float, variance: float, rows: float, dof: float, level: float
    ) -> tuple[float, float]:
        reach = stdtrit(dof, (1 + level) / 2) * np.sqrt(variance)
        return mean - reach, mean + reach

    def events(self, y: Array) -> Array:
        return np.ones(len(y), dtype=bool)

    def steady_mean(self, y: Array, weights: Array) -> float:
        return float(np.average(y, weights=weights))


class Binary(Family):
    name, link_name = "binary", "logit"
    words = Words(
        model="logistic",
        regression="logistic regression",
        menu="Logistic, for yes or no",
        scale="log odds of {}",
        ratio="odds ratio",
        average="chance",
        measure="chance of {}",
        quantity="odds of {}",
        predicted="probability of {}",
        prediction="Probability",
        suits="has two values",
        impossible="is a third value. Correct the cell, or declare it as a missing code",
    )
    options = ("event",)
    estimates_dispersion = False

    def link(self, mean: Array) -> Array:
        return np.clip(logit(mean), -FARTHEST, FARTHEST)

    def mean(self, linked: Array) -> Array:
        return expit(np.clip(linked, -FARTHEST, FARTHEST))

    def variance(self, mean: Array) -> Array:
        return mean * (1 - mean)

    def deviance(self, y: Array, mean: Array) -> Array:
        return -2 * (xlogy(y, mean) + xlogy(1 - y, 1 - mean))

    def plain_interval(
        self, mean: float, variance: float, rows: float, dof: float, level: float
    ) -> tuple[float, float]:
        """Clopper and Pearson's, on the effective rows of Korn and Graubard (1998)."""
        tail = (1 - level) / 2
        size = min(rows, mean * (1 - mean) / variance * (1 + 1 / dof)) if variance else rows
        size *= (stdtrit(max(rows - 1, 1), tail) / stdtrit(dof, tail)) ** 2
        yes, no = size * mean, size * (1 - mean)
        low = betaincinv(yes, no + 1, tail) if yes else 0.0
        return low, betaincinv(yes + 1, no, 1 - tail) if no else 1.0

    def at_most(self, total: Array, size: Array, mean: Array, dispersion: float) -> Array:
        return betainc(np.maximum(size - total, TINY), np.maximum(total + 1, TINY), 1 - mean)

    def impossible(self, y: Array) -> Array:
        return (y < 0) | (y > 1)

    def new_case(self, mean: Array, dispersion: float, share: float) -> Array:
        return np.where(1 - mean < share, 1.0, 0.0)


class Count(Family):
    name, link_name = "count", "log"
    words = Words(
        model="Poisson",
        regression="Poisson regression",
        menu="Poisson, for a count",
        scale="log rate of {}",
        ratio="rate ratio",
        average="rate",
        measure="mean count of {}",
        quantity="rate of {}",
        predicted="count of {}",
        prediction="Expected count",
        suits="looks like a count",
        impossible="is no count. Counts are whole numbers from 0: correct it, or fit a linear "
        "model",
    )
    options = ("exposure",)

    def link(self, mean: Array) -> Array:
        return np.log(np.maximum(mean, np.exp(-FARTHEST)))

    def mean(self, linked: Array) -> Array:
        return np.exp(np.clip(linked, -FARTHEST, 2 * FARTHEST))

    def variance(self, mean: Array) -> Array:
        return mean

    def deviance(self, y: Array, mean: Array) -> Array:
        return 2 * (xlogy(y, y / mean) - y + mean)

    def plain_interval(
        self, mean: float, variance: float, rows: float, dof: float, level: float
    ) -> tuple[float, float]:
        """Poisson's exact one, on as many rows as the counts' own spread leaves them worth."""
        tail, size = (1 - level) / 2, rows
        if variance:
            size = min(rows, mean / variance * (ndtri(tail) / stdtrit(dof, tail)) ** 2)
        low = gammaincinv(size * mean, tail) if mean else 0.0
        return low / size, gammaincinv(size * mean + 1, 1 - tail) / size

    def at_most(self, total: Array, size: Array, mean: Array, dispersion: float) -> Array:
        """Poisson, or the negative binomial with this dispersion."""
        above = np.maximum(total + 1, TINY)
        if dispersion < 1.01:
            return gammaincc(above, size * mean)
        return betainc(size * mean / (dispersion - 1), above, 1 / dispersion)

    def impossible(self, y: Array) -> Array:
        return (y < 0) | (np.abs(y - np.round(y)) > 0)

    def new_case(self, mean: Array, dispersion: float, share: float) -> Array:
        """Poisson, or the negative binomial with this dispersion."""
        if dispersion < 1.01:
            point = pdtrik(share, mean)
        else:
            point = nbdtrik(share, mean / (dispersion - 1), 1 / dispersion)
        return np.ceil(np.round(np.where(np.isnan(point), mean, point), 9)) + 0.0


LINEAR = Linear()
FAMILIES: dict[str, Family] = {family.name: family for family in (LINEAR, Binary(), Count())}


def find_family(name: object) -> Family:
    return FAMILIES[one_of("family", name, FAMILIES)]


def family_taking(option: Option) -> Family:
    return next(family for family in FAMILIES.values() if family.takes(option))


def likely_family(two_valued: bool, whole_numbers: Array) -> Family:
    """Counts start at 0 or 1, lean to the right, and vary at least about as much as Poisson's.

    `whole_numbers` are a column's values, if all of them are whole, and otherwise empty.
    """
    if two_valued:
        return FAMILIES["binary"]
    if len(whole_numbers) < 3:
        return LINEAR
    mean, variance = whole_numbers.mean(), whole_numbers.var(ddof=1)
    leans = ((whole_numbers - mean) ** 3).mean() > 0.3 * variance**1.5
    counts = 0 <= whole_numbers.min() <= 1 and 0 < mean <= 50 and variance > 0.7 * mean and leans
    return FAMILIES["count"] if counts else LINEAR
