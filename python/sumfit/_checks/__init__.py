"""What every layer checks arguments with: the errors, the maxima, and single numbers."""
