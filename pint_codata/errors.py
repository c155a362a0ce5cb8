"""The package's own errors. Dimension and unit errors are Pint's."""


class UnknownYearError(ValueError):
    """There is no adjustment of that year."""


class UnknownConstantError(AttributeError, KeyError):
    """No adjustment has a constant of that name."""

    def __str__(self) -> str:
        return str(self.args[0])  # KeyError would print the message in quotes


class MissingConstantError(UnknownConstantError):
    """Other adjustments have the constant, but this one neither gives nor determines it."""


class MixedRegistriesError(ValueError):
    """An operation combined objects of two registries, such as two years."""


class ParseError(ValueError):
    """Text is malformed, ambiguous or beyond a limit. `position` indexes into `text`."""

    def __init__(self, reason: str, text: str, position: int):
        super().__init__(reason, text, position)
        self.reason, self.text, self.position = reason, text, position

    def __str__(self) -> str:
        start, end = max(self.position - 30, 0), self.position + 30
        before = ("…" if start else "") + self.text[start : self.position]
        after = self.text[self.position : end] + ("…" if end < len(self.text) else "")
        return f"{self.reason}, at column {self.position + 1}: {before + '»' + after!r}"
