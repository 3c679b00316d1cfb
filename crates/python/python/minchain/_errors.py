"""The exceptions that Python does not have already."""


class WrongTypeError(TypeError, ValueError):
    """An argument of the wrong type. Like all bad input, it is a ValueError too."""
