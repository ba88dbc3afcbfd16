"""Data enriched linear regression: how much should a small sample borrow from a big one?"""

from .core import *  # noqa: F403
from .core import __all__ as __all__
from .core import __version__ as __version__
