"""A film of the guided run: its options, its shots, and writing it to a file."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.figures.disc.compose import quiet
from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.films import video
from pentagrid.figures.films.excerpt import Excerpt
from pentagrid.figures.options.figure import format_of
from pentagrid.figures.options.look import Look, style_from, view_from
from pentagrid.figures.options.table import Given
from pentagrid.picture.description import Bytes
from pentagrid.scenario.model import Scenario
from pentagrid.text.writing import atomic

FILM_FORMATS = ("gif", "webp", "mp4")
MAX_FILM_WIDTH = 3_840


@dataclass(frozen=True, kw_only=True)
class Film(Look):
    """All that decides a film."""

    guided: Excerpt
    size: tuple[int, int]
    fps: float
    once: bool = False

    @classmethod
    def read(cls, scenario: Scenario, form: str, asked: Mapping[str, object]) -> Self:
        """Check the options `asked` for a film in the format `form`, and fill in the rest.

        They are given by name, as text or as values. A value of None asks for the default.
        """
        given = Given(scenario, "film", form, asked)
        if form == "mp4":
            video.ffmpeg()  # its lack is told before any work is done
        return cls(
            guided=Excerpt.read(scenario, given),
            title=given.get("title") or scenario.title,
            view=view_from(given, scenario),
            style=style_from(given, scenario),
            size=_size(given, form),
            fps=_frame_rate(given, form),
            **given.only("once"),
        )

    def as_data(self) -> dict[str, object]:
        """The shots, as `film --json` prints them."""
        railway = self.guided.scenario.railway
        shots = []
        start = 0.0
        for shot in self.guided.planned(quiet).shots(self.guided.seconds):
            shots.append(
                {
                    "start": round(start, 3),
                    "seconds": round(shot.seconds, 3),
                    "step": shot.step,
                    "part": shot.part,
                    "kind": shot.part and railway.part(shot.part).kind.name,
                    "caption": shot.full_caption,
                }
            )
            start += shot.seconds
        return {"seconds": round(start, 3), "shots": shots}


def _size(given: Given, form: str) -> tuple[int, int]:
    """The width and the height in pixels, as 16 to 9."""
    width = given.get("width", 1280 if form == "mp4" else 800)
    if width > MAX_FILM_WIDTH:
        raise TooLargeError(f"--width: a film is at most {MAX_FILM_WIDTH:,} pixels wide")
    width = round(width)
    if width < 160:
        raise PentagridError("--width: a film is at least 160px wide")
    height = 2 * round(width * 9 / 32)
    if form == "mp4":  # video needs even sides
        width += width % 2
    return width, height


def _frame_rate(given: Given, form: str) -> float:
    fps: float = given.get("fps", 30 if form == "mp4" else 12.5)
    if form == "gif" and fps > 50:
        raise PentagridError("--fps: a GIF plays at most 50 frames a second")
    return min(fps, video.MAX_WEBP_FPS) if form == "webp" else fps


def record(
    scenario: Scenario,
    path: str | os.PathLike[str],
    given: Mapping[str, object],
    progress: Progress = quiet,
) -> None:
    """Write a film, a frame at a time. The file appears whole or not at all."""
    from pentagrid.figures.films import gif
    from pentagrid.figures.films.frames import FilmFrames

    form = format_of(path, FILM_FORMATS)
    film = Film.read(scenario, form, given)
    with atomic(os.fspath(path)) as file:
        guide = film.guided.planned(progress)
        seconds = sum(shot.seconds for shot in guide.shots(film.guided.seconds))
        count = max(1, round(film.fps * seconds))
        painter = FilmFrames(scenario, film, film.size)

        def frames() -> Iterator[Bytes]:
            for frame in range(count):
                progress(frame, count)
                view = guide.at(frame / film.fps)
                if view:
                    yield painter.frame(view)

        if form == "gif":
            gif.write(frames(), gif.blends(painter.colours, film.style), film.fps, film.once, file)
        elif form == "webp":
            video.write_webp(frames(), film.size, film.fps, film.once, file)
        else:
            video.write_mp4(frames(), film.size, film.fps, file.name)
        progress(count, count)
    painter.unseen.warn()
