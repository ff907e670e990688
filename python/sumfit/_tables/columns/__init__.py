"""Which columns hold the amounts, their signs and their labels."""
