"""A film of the guided run: its options, its shots, and writing it to a file."""

import os
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate
from typing import BinaryIO, Self

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.figures.look import Look, style_from, view_from
from pentagrid.figures.moments import Progress
from pentagrid.figures.option_table import USUAL_SECONDS, Given
from pentagrid.figures.options import format_of
from pentagrid.guide.director import Guide, usual_detail
from pentagrid.guide.shots import Shot
from pentagrid.picture.description import Bytes
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.text.writing import atomic

FILM_FORMATS = ("gif", "webp", "mp4")
MAX_FILM_WIDTH = 3_840


@dataclass(frozen=True, kw_only=True)
class Film(Look):
    """All that decides a film."""

    scenario: Scenario
    size: tuple[int, int]
    fps: float
    detail: str
    seconds: float = USUAL_SECONDS
    reduced_motion: bool = False

    @classmethod
    def read(cls, scenario: Scenario, form: str, asked: Mapping[str, object]) -> Self:
        """`asked` has the options by name, as text or as Python values; None is the default."""
        given, video = Given(scenario, "film", form, asked), form == "mp4"
        if video:
            _ffmpeg()
        if (width := given.get("width", 1280 if video else 800)) > MAX_FILM_WIDTH:
            raise TooLargeError(f"--width: a film is at most {MAX_FILM_WIDTH:,} pixels wide")
        if (width := round(width)) < 160:
            raise PentagridError("--width: a film is at least 160px wide")
        if (fps := given.get("fps", 30 if video else 12.5)) > 50 and form == "gif":
            raise PentagridError("--fps: a GIF plays at most 50 frames a second")
        if given.get("detail") == "instructions" and not scenario.listing:
            raise PentagridError("--detail: only a program has instructions")
        return cls(
            scenario=scenario,
            title=given.get("title") or scenario.title,
            view=view_from(given, scenario),
            style=style_from(given, scenario, ("track",)),
            size=(width + width % 2 * video, 2 * round(width * 9 / 32)),  # video needs even sides
            fps=fps,
            detail=given.get("detail", usual_detail(scenario)),
            **given.only("seconds", "reduced_motion"),
        )

    def guide(self) -> Guide:
        """The guided run, from its start."""
        return Guide(ScenarioRun(self.scenario), self.detail, self.reduced_motion)

    def as_data(self) -> dict[str, object]:
        """The shots, as `film --json` prints them."""
        shots: list[Shot] = self.guide().shots(self.seconds)
        starts = list(accumulate((shot.seconds for shot in shots), initial=0.0))
        return {
            "seconds": round(starts[-1], 3),
            "shots": [
                {"start": round(start, 3), "seconds": round(shot.seconds, 3), "step": shot.step}
                | {"part": shot.part, "kind": shot.kind, "caption": shot.caption}
                for start, shot in zip(starts, shots, strict=False)
            ],
        }


def record(
    scenario: Scenario,
    path: str | os.PathLike[str],
    given: Mapping[str, object],
    progress: Progress,
) -> None:
    """The file appears whole or not at all. Only a WebP is held in memory, once compressed."""
    from pentagrid.figures import gif
    from pentagrid.figures.film_frames import FilmFrames

    film = Film.read(scenario, form := format_of(path, FILM_FORMATS), given)
    with atomic(os.fspath(path)) as file:
        guide = film.guide()
        while not guide.plan(film.seconds, budget=0.1):
            progress(0, 1)
        count = max(1, round(film.fps * sum(shot.seconds for shot in guide.shots(film.seconds))))
        painter = FilmFrames(scenario, film, film.size)

        def frames() -> Iterator[Bytes]:
            for k in range(count):
                progress(k, count)
                if view := guide.at(k / film.fps):
                    yield painter.frame(view)

        if form == "gif":
            gif.write(frames(), gif.blends(painter.colours, film.style), film.fps, file)
        elif form == "webp":
            _write_webp(frames(), count, film.fps, file)
        else:
            _write_mp4(frames(), film, file.name)
        progress(count, count)


def _write_webp(frames: Iterator[Bytes], count: int, fps: float, file: BinaryIO) -> None:
    """Pillow would make a list of images, but goes through an animation frame by frame."""
    from PIL import Image

    def image() -> Image.Image:
        return Image.fromarray(next(frames)[..., :3])

    reel = image()
    vars(reel).update(n_frames=count, seek=lambda k: reel.paste(image()) if k else None)
    durations = [round(1000 * (k + 1) / fps) - round(1000 * k / fps) for k in range(count)]
    reel.save(
        file,
        "WEBP",
        save_all=True,
        duration=durations,
        loop=0,
        quality=75,
        method=2,
        kmin=0,
        kmax=0,
    )


def _write_mp4(frames: Iterable[Bytes], film: Film, path: str) -> None:
    given = f"-f rawvideo -pix_fmt rgba -s {film.size[0]}x{film.size[1]} -r {film.fps} -i -"
    wanted = "-c:v libx264 -preset veryfast -crf 20 -pix_fmt yuv420p -movflags +faststart -f mp4"
    command = [_ffmpeg(), "-y", "-v", "error", *given.split(), *wanted.split(), path]
    with tempfile.TemporaryFile() as said:
        encoder = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=said, stderr=said)
        assert encoder.stdin
        try:
            with suppress(BrokenPipeError), encoder.stdin:
                for frame in frames:
                    encoder.stdin.write(frame.data)
            status = encoder.wait()
        finally:
            encoder.kill()
            encoder.wait()
        said.seek(0)
        if status:
            raise OSError(0, f"ffmpeg failed: {said.read(300).decode(errors='replace').strip()}")


def _ffmpeg() -> str:
    try:
        from imageio_ffmpeg import get_ffmpeg_exe  # type: ignore[import-untyped]

        return str(get_ffmpeg_exe())
    except (ImportError, RuntimeError):
        raise PentagridError(
            'an MP4 needs the extra pentagrid[video]: run pip install ".[video]" in the clone, or '
            "pip install imageio-ffmpeg. A .gif or a .webp needs nothing"
        ) from None
