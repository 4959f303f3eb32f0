"""The two ways in which a job can end without an answer."""


class InputError(ValueError):
    """The user's input cannot be read. The message names the file, the place and the cause."""

    def within(self, place: str) -> "InputError":
        """The same error, with an enclosing file or field named first."""
        return InputError(f"{place}: {self}")


class UndecidedError(Exception):
    """A sign could not be proved within the work budget."""
