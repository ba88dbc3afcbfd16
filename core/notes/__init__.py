"""What was assumed or looks wrong, as data; and the one place where that becomes sentences."""

from .note import Note, about, add_once, gravest_first, info, serious, warning
from .wording import Refusal, Remarks, Voice

__all__ = ["Note", "Refusal", "Remarks", "Voice"]
__all__ += ["about", "add_once", "gravest_first", "info", "serious", "warning"]
