"""What a simulation remembers: checkpoints to replay from, and a moment that may come again."""

from bisect import bisect_right, insort
from collections.abc import Hashable
from typing import Generic, TypeVar

from pentagrid.automaton.stepping.motion import Motion

Snapshot = TypeVar("Snapshot")


class Checkpoints(Generic[Snapshot]):
    """At most `capacity` snapshots: step 0, all those near the present, ever fewer further off."""

    def __init__(self, start: Snapshot, capacity: int = 512, most_bytes: int = 300 << 20) -> None:
        self._capacity = capacity
        self._most_bytes = most_bytes
        self._bytes: dict[int, int] = {}
        self._steps = [0]
        self._snapshots = {0: start}

    def __len__(self) -> int:
        return len(self._steps)

    def record(self, step: int, snapshot: Snapshot, size: int = 0) -> None:
        """Keep the snapshot of the present step, which takes `size` bytes."""
        if step in self._snapshots:
            return
        self._snapshots[step] = snapshot
        self._bytes[step] = size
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
            gone = self._steps.pop()
            del self._snapshots[gone]
            self._bytes.pop(gone, None)
        self.record(step, snapshot, size)

    def latest(self, step: int) -> tuple[int, Snapshot]:
        """The last checkpoint at or before `step`."""
        found = self._steps[bisect_right(self._steps, step) - 1]
        return found, self._snapshots[found]


class RepeatFinder:
    """Brent's method: compare with a remembered moment, and take a new one ever more rarely."""

    def __init__(self, motion: Motion, effort: int) -> None:
        self._motion = motion
        self._remembered: tuple[Hashable, int] | None = None  # a snapshot, and its step
        self._patience = 64
        self._due = effort + self._patience

    def period(self, step: int, effort: int) -> int | None:
        """The steps since the remembered moment, if all is as it was then.

        `effort` is all that has been spent so far.
        """
        if self._remembered and self._remembered[0] == self._motion.snapshot():
            return step - self._remembered[1]
        if effort >= self._due:
            self._remembered = self._motion.snapshot(), step
            self._motion.watch_for_repeat()
            self._patience *= 2
            self._due = effort + self._patience
        return None
