"""Stored explanations look for this class by this path."""


class Expression:
    """What an explanation of format 1 was made from; its table does not need it."""
