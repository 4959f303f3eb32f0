"""The ways in which a job can end without an answer."""

import errno

OUT_OF_MEMORY = "out of memory: the job needs more than this process may use"
# What the loader of a library, and the starter of a thread, say when they get no memory.
_NO_MEMORY = (
    "failed to map segment",
    "cannot map zero-fill",
    "cannot allocate memory",
    "bad_alloc",
    "can't start new thread",
)

DONE, FOUND_WRONG, BAD_INPUT, UNDECIDED = 0, 1, 2, 3
"""The exit statuses of the commands."""


class InputError(ValueError):
    """The user's input cannot be read. The message names the file, the place and the cause."""

    def within(self, place: str) -> "InputError":
        """The same error, with an enclosing file or field named first."""
        return InputError(f"{place}: {self}")


class UndecidedError(Exception):
    """A sign could not be proved within the work budget."""


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether lack of memory is behind an error, which libraries may have wrapped in their own."""
    while error is not None:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        if isinstance(error, ImportError | OSError | RuntimeError) and any(
            words in str(error).lower() for words in _NO_MEMORY
        ):
            return True
        error = error.__cause__ or error.__context__
    return False
