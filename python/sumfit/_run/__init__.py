"""One call's limits, its memory and its progress."""
