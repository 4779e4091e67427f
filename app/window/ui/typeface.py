"""A font that borrows from the other bundled ones the characters that it lacks."""

import re
import unicodedata
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any

import pygame

from pentagrid.picture.fonts import file_for, font_files

_HEBREW = "\u0590-\u05ff"
_ARABIC = "\u0600-\u06ff"
_RIGHT_TO_LEFT = re.compile(
    f"([{_HEBREW}](?:[{_HEBREW} ,]*[{_HEBREW}])?|[{_ARABIC}](?:[{_ARABIC} ,]*[{_ARABIC}])?)"
)
_file_for = lru_cache(maxsize=4096)(file_for)


class Typeface(pygame.Font):
    """`size` and `render` take one line in any mixture of scripts."""

    def __init__(self, file: str, size: int) -> None:
        super().__init__(file, size)
        self._file = Path(file)
        self._size = size
        self._others: dict[tuple[Path, str], pygame.Font] = {}

    def size(self, text: str | bytes, /) -> tuple[int, int]:
        if isinstance(text, bytes) or text.isascii():
            return super().size(text)
        return sum(font.size(run)[0] for font, run in self._runs(text)), super().size(" ")[1]

    def render(self, text: Any, antialias: bool, color: Any, *_: Any, **__: Any) -> pygame.Surface:
        if text.isascii():
            return super().render(text, antialias, color)
        line = pygame.Surface(self.size(text), pygame.SRCALPHA)
        x = 0
        for font, run in self._runs(text):
            if font.size(run)[0]:  # SDL refuses text of no width, such as a lone accent
                place = x, self.get_ascent() - font.get_ascent()
                x = line.blit(font.render(run, antialias, color), place).right
        return line

    def _runs(self, text: str) -> list[tuple[pygame.Font, str]]:
        """The text in stretches that one font can set, each with that font."""
        runs = []
        for piece in _RIGHT_TO_LEFT.split(unicodedata.normalize("NFC", text)):
            if _RIGHT_TO_LEFT.fullmatch(piece):
                script = "Hebr" if piece < _ARABIC else "Arab"
                runs.append((self._other(font_files()[0], script), piece))
            else:
                alike = groupby(piece, lambda character: _file_for(character, self._file))
                runs += ((self._other(file), "".join(run)) for file, run in alike)
        return runs

    def _other(self, file: Path, script: str = "") -> pygame.Font:
        if (file, script) not in self._others:
            font = pygame.Font(file, self._size)
            self._others[file, script] = font
            if script:
                font.set_script(script)
                font.set_direction(pygame.DIRECTION_RTL)
        return self._others[file, script]
