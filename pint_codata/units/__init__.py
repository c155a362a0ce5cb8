"""The Pint registry and quantity. Only internals.py knows Pint's private names."""
