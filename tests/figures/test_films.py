import errno
import signal
import subprocess
import sys
import time
from unittest.mock import MagicMock

import imageio_ffmpeg
import numpy as np
import pytest
from command import PENTAGRID, pentagrid
from PIL import Image, ImageSequence

from pentagrid.api import open_scenario
from pentagrid.figures.films import video
from pentagrid.figures.films.film import Film, record
from pentagrid.figures.films.frames import FilmFrames
from pentagrid.picture.palettes import PALETTES

_, BLUE, RED = PALETTES["paper"].states


def frames_of(path):
    """Each frame, and the seconds for which it is shown."""
    if path.suffix == ".mp4":
        about = next(reader := imageio_ffmpeg.read_frames(str(path)))
        shape = *about["size"][::-1], 3
        return [(np.frombuffer(one, np.uint8).reshape(shape), 1 / about["fps"]) for one in reader]
    with Image.open(path) as film:
        images = ImageSequence.Iterator(film)
        return [(np.asarray(one.convert("RGB")), one.info["duration"] / 1000) for one in images]


@pytest.mark.parametrize("form", ["gif", "webp", "mp4"])
def test_a_film_has_its_size_its_length_and_the_locomotive_in_the_middle(form, tmp_path):
    path = tmp_path / f"é film.{form}"
    options = "--width", 320, "--fps", 10, "--seconds", 4.5
    assert pentagrid("film", "fork", *options, "-o", path).status == 0
    frames = frames_of(path)
    assert frames[0][0].shape == (180, 320, 3)
    assert sum(seconds for _, seconds in frames) == pytest.approx(4.5, abs=0.11)
    middles = (image[70:110, 70:110].astype(int) for image, _ in frames)
    red = [(abs(middle - RED).max(axis=2) < 25).mean() > 0.3 for middle in middles]
    assert any(red) and not red[0]
    assert all((image[75:110, 190:] < 200).any() for image, _ in frames)  # the caption


@pytest.mark.parametrize("form", ["gif", "webp", "mp4"])
def test_a_film_that_is_cancelled_leaves_the_old_file(form, tmp_path):
    def progress(done, total):
        if done == 5:
            raise KeyboardInterrupt

    (path := tmp_path / f"a.{form}").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        record(open_scenario("life-glider"), path, {"width": 200}, progress)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_a_webp_keeps_nothing_of_what_has_faded(tmp_path):
    """Stripes fade to white by less a frame than an encoder would think worth storing."""
    stripes = (np.arange(64) // 8 % 2)[None, :, None] * np.array([1, 1, 1, 0])
    frames = [np.full((48, 64, 4), 255 - k * stripes, np.uint8) for k in range(60, -1, -1)]
    with (tmp_path / "a.webp").open("wb") as file:
        video.write_webp(frames, (64, 48), 60, False, file)
    for (decoded, _), frame in zip(frames_of(tmp_path / "a.webp"), frames, strict=True):
        assert abs(decoded.astype(int) - frame[..., :3]).mean() < 2
    assert decoded.min() >= 253


@pytest.mark.slow
def test_every_frame_of_a_fast_webp_is_the_one_that_was_drawn(tmp_path):
    scenario, asked = open_scenario("add"), {"width": 480, "fps": 60, "seconds": 10}
    record(scenario, tmp_path / "a.webp", asked, lambda *_: None)
    film, start, fades = Film.read(scenario, "webp", asked), 0.0, 0
    guide, painter = film.guided.planned(lambda *_: None), FilmFrames(scenario, film, film.size)
    drawn = (guide.at(k / 60) for k in range(600))
    for decoded, seconds in frames_of(tmp_path / "a.webp"):
        for _ in range(round(60 * (start + seconds)) - round(60 * start)):
            frame = painter.frame(view := next(drawn))[..., :3]
            fades += view.dissolve > 0
        start += seconds
        error = (decoded.astype(int) - frame).mean(axis=2).reshape(45, 6, 80, 6).mean(axis=(1, 3))
        assert abs(error).max() < 12
    assert fades > 20


def test_no_frame_of_a_webp_is_so_short_that_a_browser_would_slow_it(tmp_path):
    words = "--width", 160, "--fps", 120, "--seconds", 1, "-o", tmp_path / "a.webp"
    assert pentagrid("film", "life-glider", *words).status == 0
    seconds = [seconds for _, seconds in frames_of(tmp_path / "a.webp")]
    assert 0.010 < min(seconds) < 0.013 and sum(seconds) == pytest.approx(1)


def test_an_mp4_is_tagged_and_has_its_colours_when_read_as_bt709(tmp_path):
    frame = np.full((32, 32, 4), (*RED, 255), np.uint8)
    video.write_mp4([frame] * 2, (32, 32), 10, path := str(tmp_path / "a.mp4"))
    command = video.ffmpeg(), "-i", path, "-f", "rawvideo", "-pix_fmt", "yuv420p", "-"
    done = subprocess.run(command, capture_output=True, check=True)
    assert b"(tv, bt709," in done.stderr
    y, u, v = (done.stdout[at] for at in (0, 1024, 1280))
    y, u, v = (y - 16) * 255 / 219, (u - 128) * 255 / 224, (v - 128) * 255 / 224
    seen = y + 1.5748 * v, y - 0.1873 * u - 0.4681 * v, y + 1.8556 * u
    assert seen == pytest.approx(RED, abs=4)


@pytest.mark.parametrize(
    ("words", "looping", "once"),
    [("film a.gif", 0, None), ("film a.webp", 0, 1), ("figure a.gif", 0, None)],
)
def test_once_takes_the_loop_away(words, looping, once, tmp_path):
    command, name = words.split()
    short = ("--seconds", 0.6) if command == "film" else ("--steps", "0-1")
    for more, loop in (((), looping), (("--once",), once)):
        options = "--width", "160px", *short, *more, "-o", tmp_path / name
        assert pentagrid(command, "life-glider", *options).status == 0
        with Image.open(tmp_path / name) as film:
            assert film.info.get("loop") == loop and film.n_frames > 1


def test_a_title_with_no_spaces_stays_in_the_frame(tmp_path):
    words = "--title", "W" * 300, "--width", 480, "--seconds", 0.1, "-o", tmp_path / "a.gif"
    assert pentagrid("film", "fork", *words).status == 0
    ink = (frames_of(tmp_path / "a.gif")[0][0][:25, 275:] < 200).any(axis=(0, 2))
    assert ink[150:].any() and not ink[-6:].any()


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signals")
@pytest.mark.parametrize(
    ("name", "form"), [("SIGTERM", "webp"), pytest.param("SIGHUP", "mp4", marks=pytest.mark.slow)]
)
def test_a_signal_leaves_no_partial_film(name, form, tmp_path):
    number = signal.Signals[name]
    with subprocess.Popen(
        [*PENTAGRID, "film", "tour", "-o", tmp_path / f"a.{form}"],
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(f.stat().st_size for f in tmp_path.iterdir()):
            time.sleep(0.05)
        process.send_signal(number)
    assert (process.returncode, list(tmp_path.iterdir())) == (128 + number, [])


def test_as_on_windows_ffmpeg_has_no_console_and_its_failure_is_told(tmp_path, monkeypatch):
    def start(command, stderr, creationflags, **_):
        assert creationflags == 0x8000000
        stderr.write(b"Unknown encoder")
        encoder = MagicMock(**{"wait.return_value": 1, "stdin.__exit__.return_value": False})
        encoder.stdin.write.side_effect = OSError(errno.EINVAL, "Invalid argument")
        return encoder

    monkeypatch.setattr(video, "ffmpeg", lambda: "ffmpeg")
    monkeypatch.setattr(subprocess, "CREATE_NO_WINDOW", 0x8000000, raising=False)
    monkeypatch.setattr(subprocess, "Popen", start)
    status, _, err = pentagrid("film", "fork", "--width", 160, "-o", tmp_path / "a.mp4")
    assert status == 1 and "ffmpeg failed: Unknown encoder" in err


def test_without_ffmpeg_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    status, _, err = pentagrid("film", "fork", "-o", tmp_path / "a.mp4")
    assert (status, "pentagrid[video]" in err, list(tmp_path.iterdir())) == (1, True, [])
