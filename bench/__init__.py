"""Benchmarks: `python -m bench --help`. docs/benchmarks.md gives the protocol."""
