"""The system's clipboard."""

import pygame

from pentagrid.errors import PentagridError


def copy(text: str) -> None:
    """Put text on the clipboard."""
    try:
        pygame.scrap.put_text(text)
    except pygame.error as error:
        raise PentagridError(f"The clipboard cannot be used: {error}") from None
