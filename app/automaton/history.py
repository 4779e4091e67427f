"""Checkpoints from which any step can be replayed, in bounded memory."""

from bisect import bisect_right, insort
from typing import Generic, TypeVar

Snapshot = TypeVar("Snapshot")


class History(Generic[Snapshot]):
    """At most `capacity` snapshots: step 0, all those near the present, ever fewer further off."""

    def __init__(self, start: Snapshot, capacity: int = 512) -> None:
        self._capacity = capacity
        self._steps = [0]
        self._snapshots = {0: start}

    def __len__(self) -> int:
        return len(self._steps)

    def record(self, step: int, snapshot: Snapshot) -> None:
        """Keep the snapshot of the present step."""
        if step in self._snapshots:
            return
        insort(self._steps, step)
        self._snapshots[step] = snapshot
        if len(self._steps) > self._capacity:
            by_distance = sorted(self._steps[1:], key=lambda other: abs(other - step))
            for dropped in by_distance[self._capacity // 2 :: 2]:
                del self._snapshots[dropped]
            self._steps = sorted(self._snapshots)

    def latest(self, step: int) -> tuple[int, Snapshot]:
        """The last checkpoint at or before `step`."""
        found = self._steps[bisect_right(self._steps, step) - 1]
        return found, self._snapshots[found]
