"""Noticing that a file has changed on disk."""

from pathlib import Path


class FileWatch:
    """Asking costs one `stat`. A file that is missing has not changed, since editors that save
    by renaming make it vanish for a moment.
    """

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._seen = self._stamp()

    def changed(self) -> bool:
        """True once for each change."""
        stamp = self._stamp()
        if stamp is None or stamp == self._seen:
            return False
        self._seen = stamp
        return True

    def _stamp(self) -> tuple[int, ...] | None:
        try:
            status = self._path.stat() if self._path else None
        except OSError:
            return None
        return status and (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino)
