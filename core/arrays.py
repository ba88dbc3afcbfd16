"""The array type that the numerical code is annotated with."""

from typing import Any

import numpy.typing as npt

Array = npt.NDArray[Any]
