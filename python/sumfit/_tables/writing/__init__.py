"""The formats that --output writes."""
