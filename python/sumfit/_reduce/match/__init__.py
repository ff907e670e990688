"""Listing matches: from amounts of any width and stock to the native matcher, and back."""
