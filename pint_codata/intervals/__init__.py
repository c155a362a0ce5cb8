"""From repeated readings to a coverage interval, as the GUM goes about it."""
