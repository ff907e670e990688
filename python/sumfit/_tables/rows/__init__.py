"""Which rows are items."""
