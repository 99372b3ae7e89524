"""The one kind of error that tools/plot reports without a traceback."""


class InputError(Exception):
    """A file that cannot be drawn; the message says why."""
