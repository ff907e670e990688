"""Only here because pickles of release 0.1.0 name a class in it."""
