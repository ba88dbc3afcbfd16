"""Scripts that `isolation` runs in a process of their own. They import nothing of the package."""
