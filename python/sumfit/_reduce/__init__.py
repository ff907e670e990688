"""Takes signs, sides, stock, width and several parts down to positive integers, and back."""
