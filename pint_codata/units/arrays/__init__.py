"""NumPy on quantities."""
