"""One study behind the page, the command and the library: its choices, and its answer."""
