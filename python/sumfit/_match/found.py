"""Where pickles of release 0.1.0 look for their matches."""

from sumfit._results.old_pickles import Found

__all__ = ["Found"]
