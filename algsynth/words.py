"""English that the terminal, the reports and the verdicts share."""


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def printable(text: str) -> str:
    """Users' text with its line breaks and control characters, which steer terminals, as spaces."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
