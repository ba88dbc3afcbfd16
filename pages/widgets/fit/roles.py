"""What a row stands for: one control, which a warning's button can also answer."""

from collections.abc import Iterable

from pages.widgets import columns, kept

from .data import Data

_MEANINGS = {
    "cluster": "Rows with the same “{}” belong together",
    "frequency": "“{}” counts identical rows",
    "trials": "The response counts events out of “{}”",
}


def meaning(role: str, column: str) -> str:
    return _MEANINGS[role].format(column)


def _choices(data: Data, response: str) -> dict[str, tuple[str, str]]:
    """A column of either sample will do."""
    small, big = data.columns()
    kinds = big["kind"].drop(small["shared"].tolist(), errors="ignore").to_dict()
    kinds = small["kind"].drop(response).to_dict() | kinds
    return {
        meaning(role, str(name)): (role, str(name))
        for role in _MEANINGS
        for name, kind in kinds.items()
        if role == "cluster" or kind == "number"
    }


def _roles(choices: dict[str, tuple[str, str]], said: Iterable[str]) -> dict[str, str]:
    return dict(choices[one] for one in said if one in choices)


def declared(data: Data, response: str) -> dict[str, str]:
    """The column for each role. It is needed before the control itself is drawn."""
    return _roles(_choices(data, response), kept.chosen().get(f"roles_{data.study}", ()))


def declare(scope: str, role: str, column: str) -> None:
    said = kept.chosen().get(f"roles_{scope}", [])
    kept.chosen()[f"roles_{scope}"] = [*said, meaning(role, column)]


def ask_roles(data: Data, response: str) -> None:
    label, usual = "What a row stands for", "One independent case"
    kept.several(label, _choices(data, response), f"roles_{data.study}", placeholder=usual)


def ask_weights(data: Data, response: str) -> str | None:
    small, big = data.columns()
    mine = small.index[small["kind"] == "number"].drop(response, errors="ignore")
    theirs = big.index[big["kind"] == "number"].difference(small["shared"].tolist())
    return columns.weights_option([*mine, *theirs], f"{data.study}_{kept.study(big.index)}")
