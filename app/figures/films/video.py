"""A film's frames as an animated WebP or an MP4, written one at a time."""

import errno
import io
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

import numpy as np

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
            yield held, start, (start := count - 1)
        held = frame
    if held is not None:
        yield held, start, count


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
        changed = np.ones(size[::-1], bool) if before is None else _changed_blocks(before, frame)
        rows, columns = (np.flatnonzero(changed.any(axis=axis)).tolist() for axis in (1, 0))
        window = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        patch = np.dstack([frame[window][..., :3], changed[window] * np.uint8(255)])
        duration = round(1000 * stop / fps) - round(1000 * start / fps)
        place = columns[0] // 2, rows[0] // 2, patch.shape[1] - 1, patch.shape[0] - 1
        file.write(_chunk(b"ANMF", _fields(*place, duration) + b"\0" + _compressed(patch)))
        before = frame
    length = file.tell() - 8
    if length >> 32:
        raise OSError(errno.EFBIG, "a WebP holds at most 4 GB: use an MP4")
    file.seek(4)
    file.write(length.to_bytes(4, "little"))


def _changed_blocks(before: Bytes, frame: Bytes) -> Bytes:
    """For each pixel, whether any in its block differs."""
    changed = (before.view(np.uint32) != frame.view(np.uint32))[..., 0]
    blocks = changed
    for axis, side in enumerate(changed.shape):
        blocks = np.logical_or.reduceat(blocks, range(0, side, _BLOCK), axis)
    mask: Bytes = blocks.repeat(_BLOCK, 0).repeat(_BLOCK, 1)[: len(changed), : changed.shape[1]]
    return mask


def _compressed(patch: Bytes) -> bytes:
    """The chunks of a still WebP, without its headers."""
    from PIL import Image

    Image.fromarray(patch).save(out := io.BytesIO(), "WEBP", quality=75, method=2)
    chunks = out.getvalue()[12:]
    return chunks[18:] if chunks.startswith(b"VP8X") else chunks


def _chunk(name: bytes, data: bytes) -> bytes:
    return name + len(data).to_bytes(4, "little") + data + b"\0" * (len(data) % 2)


def _fields(*numbers: int) -> bytes:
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
