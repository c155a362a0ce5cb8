"""The package's own errors. Dimension and unit errors are Pint's."""

import sys
import warnings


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


class ReadingWarning(UserWarning):
    """Text was read in one of two ways, or a part of the input had no effect.

    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     _ = ureg.evaluate("10 Pas")
    >>> print(caught[0].message)
    Pas is read as the unit pascal; for pascal seconds write Pa s
    """


def warn_of_reading(message: str) -> None:
    """Warn at the user's own line, however deep within the package the doubt arose."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
        ("pint_codata.", "pint.")
    ):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ReadingWarning, stacklevel=level)
