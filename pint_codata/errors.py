"""The package's own errors. Dimension and unit errors are Pint's."""


class UnknownYearError(ValueError):
    """There is no adjustment of that year.

    >>> try:
    ...     pc.registry(1990)
    ... except pc.UnknownYearError as error:
    ...     print(str(error).partition(";")[0])
    there is no adjustment of 1990
    """


class UnknownConstantError(AttributeError, KeyError):
    """No adjustment has a constant of that name.

    >>> try:
    ...     c.axion_mass
    ... except pc.UnknownConstantError as error:
    ...     print(str(error).partition(";")[0])
    there is no constant named 'axion_mass'
    """

    def __str__(self) -> str:
        return str(self.args[0])  # KeyError would print the message in quotes


class MissingConstantError(UnknownConstantError):
    """Other adjustments have the constant, but this one neither gives nor determines it.

    >>> try:
    ...     pc.registry(1986).constants.m_tau
    ... except pc.MissingConstantError as error:
    ...     print(str(error).partition(";")[0])
    the 1986 adjustment neither gives nor determines the tau mass (tau_mass)
    """


class MixedRegistriesError(ValueError):
    """An operation combined objects of two registries, such as two years.

    >>> try:
    ...     c.h / pc.registry(1986).constants.h
    ... except pc.MixedRegistriesError as error:
    ...     print(str(error).partition(":")[0])
    Cannot operate with objects of different registries
    """


class ParseError(ValueError):
    """Text is malformed, ambiguous or beyond a limit: the `reason`, at a `position` in `text`.

    >>> try:
    ...     ureg.evaluate("2 * (h")
    ... except pc.ParseError as error:
    ...     print(error.reason, error.position)
    expected ')' here 6
    """

    def __init__(self, reason: str, text: str, position: int):
        super().__init__(reason, text, position)
        self.reason, self.text, self.position = reason, text, position

    def __str__(self) -> str:
        start, end = max(self.position - 30, 0), self.position + 30
        before = ("…" if start else "") + self.text[start : self.position]
        after = self.text[self.position : end] + ("…" if end < len(self.text) else "")
        return f"{self.reason}, at column {self.position + 1}: {before + '»' + after!r}"
