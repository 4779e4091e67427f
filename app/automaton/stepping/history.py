"""Checkpoints from which any step can be replayed, in bounded memory."""

from bisect import bisect_right, insort
from typing import Generic, TypeVar

Snapshot = TypeVar("Snapshot")


class History(Generic[Snapshot]):
    """At most `capacity` snapshots: step 0, all those near the present, ever fewer further off."""

    def __init__(self, start: Snapshot, capacity: int = 512, most_bytes: int = 300 << 20) -> None:
        self._capacity, self._most_bytes = capacity, most_bytes
        self._bytes: dict[int, int] = {}
        self._steps = [0]
        self._snapshots = {0: start}

    def __len__(self) -> int:
        return len(self._steps)

    def record(self, step: int, snapshot: Snapshot, size: int = 0) -> None:
        """Keep the snapshot of the present step, which takes `size` bytes."""
        if step in self._snapshots:
            return
        self._snapshots[step], self._bytes[step] = snapshot, size
        insort(self._steps, step)
        while len(self) > 2 and (
            len(self) > self._capacity or sum(self._bytes.values()) > self._most_bytes
        ):
            by_distance = sorted(self._steps[1:], key=lambda other: abs(other - step))
            dropped = set(by_distance[len(by_distance) // 2 :: 2])
            self._steps = [kept for kept in self._steps if kept not in dropped]
            for gone in dropped:
                del self._snapshots[gone], self._bytes[gone]

    def replace(self, step: int, snapshot: Snapshot, size: int = 0) -> None:
        """Keep another snapshot for a step, and forget those after it."""
        while self._steps and self._steps[-1] >= step:
            del self._snapshots[gone := self._steps.pop()]
            self._bytes.pop(gone, None)
        self.record(step, snapshot, size)

    def latest(self, step: int) -> tuple[int, Snapshot]:
        """The last checkpoint at or before `step`."""
        found = self._steps[bisect_right(self._steps, step) - 1]
        return found, self._snapshots[found]
