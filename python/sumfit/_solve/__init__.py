"""Hands problems in positive integers to the engines in the core."""
