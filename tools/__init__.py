"""Builds definitions/ from the published tables. The library never imports this."""
