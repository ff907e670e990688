"""A module for each public function: read, reduce, solve, check, and nothing else."""
