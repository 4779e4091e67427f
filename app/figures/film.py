"""A film of the guided run: its options, its shots, and writing it to a file."""

import os
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import BinaryIO, Self

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.figures import values
from pentagrid.figures.moments import Progress
from pentagrid.figures.options import GivenOptions, Options
from pentagrid.guide.director import Guide, usual_detail
from pentagrid.guide.shots import DETAILS, Shot
from pentagrid.picture.description import Bytes
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.text.writing import atomic

FILM_FORMATS = ("gif", "webp", "mp4")
#: The options that mean the same as for a figure, and then a film's own.
SHARED_NAMES = ("title", "palette", "projection", "zoom", "overlay", "labels", "highlight", "depth")
FILM_NAMES = (*SHARED_NAMES, "width", "fps", "seconds", "detail", "reduced_motion")
MAX_FILM_WIDTH = 3_840
MAX_SECONDS = 36_000
USUAL_SECONDS = 600


@dataclass(frozen=True)
class Film:
    """Checked and complete. `look` has the style and the view."""

    scenario: Scenario
    look: Options
    size: tuple[int, int]
    fps: float
    seconds: float
    detail: str
    reduced_motion: bool

    @classmethod
    def read(cls, scenario: Scenario, form: str, given: Mapping[str, object]) -> Self:
        """`given` has the options by name, as text or as Python values; None is the default."""
        ask = GivenOptions({name: value for name, value in given.items() if value is not None})
        if strays := ask.given.keys() - FILM_NAMES:
            raise PentagridError(f"a film has no option {min(strays)!r}")
        shared = {name: ask.given.get(name) for name in SHARED_NAMES}
        shared["overlay"] = shared["overlay"] or "track"
        width = ask("width", _pixels, 1280 if form == "mp4" else 800)
        if width > MAX_FILM_WIDTH:
            raise TooLargeError(f"--width: a film is at most {MAX_FILM_WIDTH:,} pixels wide")
        detail = ask("detail", lambda v: values.names(str(v), DETAILS)[0], usual_detail(scenario))
        if detail == "instructions" and not scenario.listing:
            raise PentagridError("--detail: only a program has instructions")
        return cls(
            scenario,
            Options.read(scenario, "png", shared),
            (
                width + width % 2 * (form == "mp4"),
                2 * round(width * 9 / 32),
            ),  # video needs even sides
            ask(
                "fps",
                lambda v: values.number(v, 1, 50 if form == "gif" else 120),
                30 if form == "mp4" else 12.5,
            ),
            ask("seconds", lambda v: values.number(v, 0.01, MAX_SECONDS), USUAL_SECONDS),
            detail,
            ask("reduced_motion", bool, False),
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


def _pixels(value: object) -> int:
    """A bare number is in pixels, and 96 of them make an inch."""
    text = f"{value}px" if str(value).strip().isdecimal() else value
    if (width := round(values.length(text, 96) * 96 / 72)) < 160:
        raise ValueError("a film is at least 160px wide")
    return width


def film_format(path: str | os.PathLike[str]) -> str:
    """The format that a file's ending picks. An MP4 is refused at once if it cannot be made."""
    if (ending := Path(path).suffix.lower()[1:]) not in FILM_FORMATS:
        raise PentagridError(f"{path}: the ending must be one of .{', .'.join(FILM_FORMATS)}")
    if ending == "mp4":
        _ffmpeg()
    return ending


def record(
    scenario: Scenario,
    path: str | os.PathLike[str],
    given: Mapping[str, object],
    progress: Progress,
) -> None:
    """The file appears whole or not at all. Only a WebP is held in memory, once compressed."""
    from pentagrid.figures import gif
    from pentagrid.figures.film_frames import FilmFrames

    film = Film.read(scenario, form := film_format(path), given)
    with atomic(os.fspath(path)) as file:
        guide = film.guide()
        while not guide.plan(film.seconds, budget=0.1):
            progress(0, 1)
        count = max(1, round(film.fps * sum(shot.seconds for shot in guide.shots(film.seconds))))
        painter = FilmFrames(scenario, film.look, film.size)

        def frames() -> Iterator[Bytes]:
            for k in range(count):
                progress(k, count)
                if view := guide.at(k / film.fps):
                    yield painter.frame(view)

        if form == "gif":
            gif.write(frames(), gif.blends(painter.colours, film.look.style), film.fps, file)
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
