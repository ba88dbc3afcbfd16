"""The estimates beside what happened later, for an example where that is known."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...drawing.figure import Figure, beside, dots
from ...drawing.numbers import Numbers
from ...drawing.origin import with_imports
from ..model import GroupModel
from . import words
from .borrowing import HEIGHT, arrows, by_strength, size_axis
from .marks import mark, named, own_dots
from .scale import scale_of, sizes
from .view import GroupView


@dataclass(frozen=True, eq=False)
class Hindsight:
    model: GroupModel
    later: "pd.Series[float]"  # by group, and named for when it was seen
    code: str  # leaves it in a variable called `later`

    @property
    def when(self) -> str:
        return str(self.later.name).lower()

    def _misses(self) -> pd.DataFrame:
        """Each group's squared error, with a column for each strength."""
        return self.model.path.sub(self.later, axis=0) ** 2

    def _closer(self, strength: float) -> str:
        misses = self._misses()
        return f"closer for {(misses[strength] < misses[0]).sum()} of the {len(misses)}"

    def sentence(self, view: GroupView) -> str:
        total, own = self._misses().sum(), f"their own {scale_of(self.model).noun}s"
        if view.asking:
            return (
                f"Which will better predict the {self.when}: {own}, or borrowing? Move the slider."
            )
        if not view.strength:
            return f"With nothing borrowed, all keep {own}. The stars show the {self.when}."
        return (
            f"Judged by the {self.when}, borrowing comes **{self._closer(view.strength)}**, with "
            f"**{total[view.strength] / total[0]:.0%}** of the squared error of {own}."
        )

    def estimates(self, view: GroupView) -> Figure:
        """While asking, what happened later is kept back."""
        model, scale, strength = self.model, scale_of(self.model), view.strength
        path = model.path
        table = pd.DataFrame({"own_mean": path[0], "mean": path[strength], "later": self.later})
        code = with_imports(
            f"{model.code}\n{self.code}\n"
            f'table = result.groups[["own_mean"]].assign(mean=result.path[float("{strength}")])\n'
            'table = table.assign(later=later).reset_index(names="group")'
        )
        table = table.loc[path.index]
        drawn = table.sort_values("own_mean", kind="stable")
        own, mean, later = drawn.to_numpy().T * scale.factor
        at, names = np.arange(len(drawn)), drawn.index.to_numpy()
        data = [own_dots(at, own, named(names)), *arrows(own, mean, names)]
        ends = [place for place in (0, len(at) - 1) if names[place] != view.marked]
        labels = [beside(place, own[place], names[place], "orange") for place in ends]
        for place in np.flatnonzero(names == view.marked).tolist():
            ring, label = mark(place, mean[place], names[place])
            data, labels = [*data, ring], [label, *labels]
        title = f"Who will do best in the {self.when}?"
        if not view.asking:
            data.append(dots(at, later, str(self.later.name), "green", "star", 11, **named(names)))
            title = f"Borrowing is {self._closer(strength)}" if strength else "Nothing is borrowed"
        return Figure(
            "group-hindsight",
            title,
            f"{words.subtitle(model)}; strength: {words.strength_label(strength).lower()}",
            f"Each {model.nouns[0]}'s own {scale.noun}, its estimate after borrowing, and the "
            f"{self.when}.",
            Numbers(table.reset_index(names="group"), code),
            size_axis(model, sizes(model)[names].to_numpy()),
            scale.axis(own, later),
            data,
            labels,
            HEIGHT,
        )

    def errors(self, view: GroupView) -> Figure:
        total = self._misses().sum()
        ratio = total / total[0]
        code = with_imports(
            f"{self.model.code}\n{self.code}\n"
            "total = (result.path.sub(later, axis=0) ** 2).sum()\n"
            'table = (total / total[0]).rename_axis("strength").reset_index(name="error")'
        )
        title = f"{ratio[view.strength]:.0%} of the error of going alone"
        return by_strength(
            view,
            "Will borrowing predict it better?" if view.asking else title,
            f"Judged by the {self.when}; lower is better",
            f"Squared error against the {self.when}",
            Numbers(ratio.rename_axis("strength").reset_index(name="error"), code),
            "Squared error ÷ that of going alone",
            reach=np.inf,
        )
