"""Other people's text, made safe to show."""


def printable(text: str) -> str:
    """Escapes control characters, which act on a terminal and which XML 1.0 cannot hold."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
