"""A film's frames as an animated WebP or an MP4, written one at a time."""

import errno
import io
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from pentagrid.errors import PentagridError
from pentagrid.picture.description import Bytes

#: Browsers show a frame of 10 ms or less for 100 ms. At this rate each lasts 11 or 12.
MAX_WEBP_FPS = 90
_BLOCK = 16  # pixels to the side of the squares that WebP compresses

# Without tags, players guess the matrix from the frame's size.
_ENCODING = (
    "-vf scale=out_color_matrix=bt709:out_range=tv,format=yuv420p,"
    "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv "
    "-c:v libx264 -preset veryfast -crf 20 -movflags +faststart -f mp4"
)


def distinct(frames: Iterable[Bytes]) -> Iterator[tuple[Bytes, int, int]]:
    """Each run of equal frames: the frame, the number of the first, and of the one after them."""
    held = None
    start = 0
    count = 0
    for count, frame in enumerate(frames, 1):
        if held is not None and not np.array_equal(held, frame):
            yield held, start, count - 1
            start = count - 1
        held = frame
    if held is not None:
        yield held, start, count


def bounding_box(changed: NDArray[np.bool_]) -> tuple[slice, slice]:
    """The rows and the columns that hold all the changed pixels; the first pixel if none has."""
    rows = np.flatnonzero(changed.any(axis=1)).tolist() or [0]
    columns = np.flatnonzero(changed.any(axis=0)).tolist() or [0]
    return slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)


def write_webp(
    frames: Iterable[Bytes], size: tuple[int, int], fps: float, once: bool, file: BinaryIO
) -> None:
    """Write a WebP of frames (height, width, 4), each as the blocks in which any pixel changed.

    libwebp's own animation encoder takes a slight change for none, so a fade would leave stains.
    """
    file.write(b"RIFF\0\0\0\0WEBP")
    has_alpha_and_frames = b"\x12\0\0\0"
    white = b"\xff" * 4
    file.write(_chunk(b"VP8X", has_alpha_and_frames + _fields(size[0] - 1, size[1] - 1)))
    file.write(_chunk(b"ANIM", white + bytes([once, 0])))
    before = None
    for frame, start, stop in distinct(frames):
        changed = _changed_blocks(before, frame)
        rows, columns = bounding_box(changed)
        opacity = changed[rows, columns] * np.uint8(255)
        patch = np.dstack([frame[rows, columns, :3], opacity])
        duration = round(1000 * stop / fps) - round(1000 * start / fps)
        place = columns.start // 2, rows.start // 2, patch.shape[1] - 1, patch.shape[0] - 1
        file.write(_chunk(b"ANMF", _fields(*place, duration) + b"\0" + _compressed(patch)))
        before = frame
    length = file.tell() - 8
    if length >> 32:
        raise OSError(errno.EFBIG, "a WebP holds at most 4 GB: use an MP4")
    file.seek(4)
    file.write(length.to_bytes(4, "little"))


def _changed_blocks(before: Bytes | None, frame: Bytes) -> NDArray[np.bool_]:
    """For each pixel, whether any in its block differs from the frame before, if there is one."""
    height, width, _ = frame.shape
    if before is None:
        return np.ones((height, width), bool)
    changed = (before.view(np.uint32) != frame.view(np.uint32))[..., 0]
    blocks = changed
    for axis, side in enumerate(changed.shape):
        blocks = np.logical_or.reduceat(blocks, range(0, side, _BLOCK), axis)
    return np.asarray(blocks.repeat(_BLOCK, 0).repeat(_BLOCK, 1)[:height, :width])


def _compressed(patch: Bytes) -> bytes:
    """The chunks of a still WebP, without its headers."""
    from PIL import Image

    out = io.BytesIO()
    Image.fromarray(patch).save(out, "WEBP", quality=75, method=2)
    chunks = out.getvalue()[12:]  # after the file's header; a VP8X chunk is another 18 bytes
    return chunks[18:] if chunks.startswith(b"VP8X") else chunks


def _chunk(name: bytes, data: bytes) -> bytes:
    return name + len(data).to_bytes(4, "little") + data + b"\0" * (len(data) % 2)


def _fields(*numbers: int) -> bytes:
    """Numbers of three bytes each."""
    return b"".join(min(number, 0xFFFFFF).to_bytes(3, "little") for number in numbers)


def write_mp4(frames: Iterable[Bytes], size: tuple[int, int], fps: float, path: str) -> None:
    """Write an MP4 through ffmpeg. If that fails, the OSError has its words."""
    given = f"-y -v error -f rawvideo -pix_fmt rgba -s {size[0]}x{size[1]} -r {fps} -i -"
    with tempfile.TemporaryFile() as said:
        encoder = subprocess.Popen(
            [ffmpeg(), *given.split(), *_ENCODING.split(), path],
            stdin=subprocess.PIPE,
            stdout=said,
            stderr=said,
            creationflags=without_console(),
        )
        assert encoder.stdin
        try:
            with _until_closed(), encoder.stdin:
                for frame in frames:
                    encoder.stdin.write(frame.data)
            status = encoder.wait()
        finally:
            encoder.kill()
            encoder.wait()
        said.seek(0)
        if status:
            words = " ".join(said.read(300).decode(errors="replace").split())
            raise OSError(0, f"ffmpeg failed: {words or f'its status was {status}'}")


@contextmanager
def _until_closed() -> Iterator[None]:
    """End the block quietly when a pipe's reader has gone, which on Windows is EINVAL."""
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise


def without_console() -> int:
    """The flags with which Windows opens no console for a child process."""
    return int(getattr(subprocess, "CREATE_NO_WINDOW", 0))


def ffmpeg() -> str:
    """The path of ffmpeg. Raises PentagridError if it is not installed."""
    with suppress(ImportError, RuntimeError):
        from imageio_ffmpeg import get_ffmpeg_exe  # type: ignore[import-untyped]

        return str(get_ffmpeg_exe())
    raise PentagridError(
        'an MP4 needs the extra pentagrid[video]: run pip install ".[video]" in the clone, or '
        "pip install imageio-ffmpeg. A .gif or a .webp needs nothing"
    )
