"""The exceptions, which carry the command's own messages."""


class Error(Exception):
    """Anything that stochpack raises. By itself: the input was fine, but the work failed."""


class InputError(Error, ValueError):
    """The input is missing, malformed, contradictory or past a stated limit."""


class RejectedError(Error):
    """`verify` found a fault in a solution."""
