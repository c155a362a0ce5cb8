"""Formulas as physicists write them: from text, by way of a reading of its names, to a value."""
