"""What the public functions return, how it is built, and how it is pickled."""
