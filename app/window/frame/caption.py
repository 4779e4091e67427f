"""The strip under the disc: the guided run's caption, and the button that resumes it."""

import pygame

from pentagrid.window.model.state import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.theme import ACCENT, MUTED, TEXT, put


def build_caption(model: WindowModel, form: Form) -> None:
    """Lay the strip."""
    theme, px, guide = form.theme, form.theme.px, model.guide
    strip = form.take(form.room)
    button = pygame.Rect(0, 0, min(px(96), strip.width // 3), px(32))
    button.midright = strip.midright
    resume = form.action("guide", label=lambda: "Guided" if guide.on else "Resume")
    form.button(button, resume)
    strip.width = max(1, strip.width - button.width - px(12))

    def texts() -> tuple[str, str, bool]:
        return guide.caption

    def paint(surface: pygame.Surface) -> None:
        heading, caption, notable = texts()
        ink = TEXT if notable else MUTED
        put(
            surface,
            theme.text(heading, ACCENT if notable else MUTED, "small", strip.width),
            topleft=(0, 0),
        )
        fits = len(theme.wrap(caption, "caption", strip.width)) <= 2
        words = theme.paragraph(caption, ink, "caption" if fits else "small", strip.width, 3 - fits)
        put(surface, words, midleft=(0, (surface.height + px(15) * bool(heading)) // 2))

    form.draw(strip, paint, texts)
