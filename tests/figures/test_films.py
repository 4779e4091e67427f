import sys

import imageio_ffmpeg
import numpy as np
import pytest
from command import pentagrid
from PIL import Image, ImageSequence

from pentagrid.api import open_scenario
from pentagrid.figures.film import record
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
    red = [image[80, 90].tolist() == pytest.approx(RED, abs=25) for image, _ in frames]
    assert any(red) and not red[0]
    assert all((image[85:140, 190:] < 200).any() for image, _ in frames)  # the caption


@pytest.mark.parametrize("form", ["gif", "webp", "mp4"])
def test_a_film_that_is_cancelled_leaves_the_old_file(form, tmp_path):
    def progress(done, total):
        if done == 5:
            raise KeyboardInterrupt

    (path := tmp_path / f"a.{form}").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        record(open_scenario("life-glider"), path, {"width": 200}, progress)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_without_ffmpeg_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    status, _, err = pentagrid("film", "fork", "-o", tmp_path / "a.mp4")
    assert (status, "pentagrid[video]" in err, list(tmp_path.iterdir())) == (1, True, [])
