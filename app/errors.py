"""The errors that users see as a message, without a traceback."""


class PentagridError(Exception):
    """Bad input or an impossible request. The message names the place and the cause."""


class TooLargeError(PentagridError):
    """A request past one of the stated limits."""
