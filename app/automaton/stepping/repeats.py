"""Noticing that a motion is again as it was, so that whole periods can be skipped."""

from collections.abc import Hashable

from pentagrid.automaton.stepping.motion import Motion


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
