"""The system's clipboard."""

import pygame

from pentagrid.errors import PentagridError


def copy(text: str) -> None:
    """Put text on the clipboard."""
    try:
        pygame.scrap.put_text(text)
    except pygame.error as error:
        raise PentagridError(f"The clipboard cannot be used: {error}") from None


def paste() -> str:
    """The text on the clipboard. Old X11 programs put Latin-1 there."""
    try:
        return pygame.scrap.get_text()
    except UnicodeDecodeError as error:
        return error.object.decode("latin-1")
    except pygame.error as error:
        raise PentagridError(f"The clipboard cannot be read: {error}") from None
