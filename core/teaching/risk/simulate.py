"""Simulated risk. One set of draws serves every rule and bias, so the curves are smooth."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...arrays import Array
from ...rules.evidence import Evidence, Theta
from ...rules.rule import Blend, Criterion, Rule, Shift, Strength
from ...rules.search import lowest
from .designs import draw_designs
from .diagonal import DiagonalPath, pulls
from .scenario import NEGLIGIBLE, Scenario

Pause = Callable[[], object]
Estimate = tuple[Array, Array, Array]  # bias², variance, standard error of their sum

# λ is searched on the scale u = λ'/(1 + λ'), λ' = λ(1 + ν_min), where criteria are near parabolas.
GRID = np.linspace(0, 1, 21) ** 2
BATCH = 125  # designs drawn at once; fixed, so that draws do not depend on the biases asked for
CELLS = 50_000  # numbers in one working array, to stay in the processor's cache


def simulate(
    scenario: Scenario, bias: Array, rules: Sequence[Rule], replicates: int, seed: int, pause: Pause
) -> Iterator[tuple[int, dict[str, Estimate]]]:
    """Yield the replicates done so far and the estimates from them, after each batch.

    Each design gets two independent draws of the noise, which count as two replicates. The inner
    product of their errors is an unbiased estimate of bias². `pause` is called between steps.
    """
    rng = np.random.default_rng(seed)
    designs = (replicates + 1) // 2
    means = {rule.name: _Controlled() for rule in rules}
    for start in range(0, designs, BATCH):
        size = min(BATCH, designs - start)
        for name, (values, control) in _batch(scenario, bias, rules, size, rng, pause).items():
            means[name].add(values, control)
        yield 2 * (start + size), {name: mean.estimate() for name, mean in means.items()}


def _batch(
    scenario: Scenario,
    bias: Array,
    rules: Sequence[Rule],
    size: int,
    rng: np.random.Generator,
    pause: Pause,
) -> dict[str, tuple[Array, Array]]:
    """Each rule's loss and inner product as (2, designs, biases), and the small fit's own."""
    n, N, d = scenario.n, scenario.N, scenario.d
    ratio = scenario.var_big / scenario.var_small
    drawn = draw_designs(scenario, size, rng)
    error = rng.standard_normal((size, 2, 1, d))
    noise = np.sqrt(ratio * drawn.nu[:, None]) * rng.standard_normal((size, 2, 1, d)) - error
    s2 = rng.chisquare(n - d, (size, 2, 1)) / (n - d)
    b2 = ratio * rng.chisquare(N - d, (size, 2, 1)) / (N - d)

    parts: dict[str, list[Array]] = {rule.name: [] for rule in rules}
    step = max(1, CELLS // (2 * size * max(d, 8)))
    for first in range(0, len(bias), step):
        some = bias[first : first + step]
        offset = some[:, None] * drawn.direction
        evidence = Evidence(
            n=n,
            N=N,
            gap=(noise + offset[:, None]).reshape(size, -1, d),
            nu=drawn.nu,
            level=drawn.level,
            s2=s2.repeat(len(some), axis=1),
            b2=b2.repeat(len(some), axis=1),
            small_dof=n - d,
            big_dof=N - d,
            truth=Theta(np.tile(offset, (1, 2, 1)), big=ratio),
        )
        path = DiagonalPath(evidence, pulls(evidence.nu.swapaxes(1, 2), _strength(evidence, GRID)))
        for rule in rules:
            pause()
            moved = shift(rule, evidence, path).reshape(size, 2, -1, d)
            parts[rule.name].append(_products(error + moved))
    control = _products(error) - np.array([1.0, 0.0])[:, None, None]
    return {name: (np.concatenate(part, axis=-1), control) for name, part in parts.items()}


def _strength(evidence: Evidence, u: Array) -> Array:
    with np.errstate(divide="ignore"):
        return u / (1 - u) / (1 + evidence.nu.min(axis=-1, keepdims=True))


def shift(rule: Rule, evidence: Evidence, path: DiagonalPath) -> Array:
    """How far `rule` moves the small fit."""

    def search(criterion: Criterion) -> Array:
        return _strength(evidence, lowest(GRID, criterion(evidence, path)))

    match rule.answer(evidence, search):
        case Strength(lam):
            return evidence.gap * pulls(evidence.nu, lam)
        case Blend(pull):
            return evidence.gap * pull
        case Shift(move):
            return move


def _products(error: Array) -> Array:
    loss = np.einsum("rkbj,rkbj->rb", error, error) / 2
    return np.stack([loss, np.einsum("rbj,rbj->rb", error[:, 0], error[:, 1])]) / error.shape[-1]


class _Controlled:
    """Running means, corrected by regression on a control variate whose true mean is zero."""

    def __init__(self) -> None:
        self.count = 0
        self.sums: Array = np.zeros(1)

    def add(self, values: Array, control: Array) -> None:
        control = np.broadcast_to(control, values.shape)
        terms = (values, control, values * values, values * control, control * control)
        self.sums = self.sums + np.stack([term.sum(axis=1) for term in terms])
        self.count += values.shape[1]

    def estimate(self) -> Estimate:
        y, c, yy, yc, cc = self.sums / self.count
        slope = (yc - y * c) / (cc - c * c)
        risk, bias2 = np.maximum(y - slope * c, 0)
        left = (yy - y * y - slope * (yc - y * c))[0]
        left = np.where(left > NEGLIGIBLE * yy[0], left, 0)
        bias2 = np.minimum(bias2, risk)
        return bias2, risk - bias2, np.sqrt(left / (self.count - 2))
