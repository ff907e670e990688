"""The same for listing matches."""
