"""The scale of the timeline.

It is linear in steps, but for jumps: one long track may take 10^300 steps, and would leave no room
for anything else, so each jump gets the length of a few steps.
"""

from bisect import bisect_right

_JUMP = 5000  # more than a frame can step under the rules
_JUMP_LENGTH = 24
_SHORTEST = 100
_MOST_KNOTS = 4096


class TimelineScale:
    """Maps steps of any size to fractions of a bar, and back, in bounded memory."""

    def __init__(self) -> None:
        # Knots of a broken line: steps, and lengths along the bar. The last is the furthest seen.
        self._steps = [0]
        self._lengths = [0]
        self._ended = False
        #: Set while the user scrubs, so that the bar does not rescale under the pointer.
        self.frozen = False
        self._kept_span: float = _SHORTEST

    @property
    def furthest(self) -> int:
        """The latest step that has been seen."""
        return self._steps[-1]

    def extend(self, step: int, ended: bool = False) -> None:
        """Note that this step was seen, and whether nothing comes after it."""
        steps = self._steps
        lengths = self._lengths
        self._ended |= ended
        gain = step - steps[-1]
        if gain <= 0:
            return
        straight = len(steps) > 1 and steps[-1] - steps[-2] == lengths[-1] - lengths[-2]
        length = lengths[-1] + (gain if gain < _JUMP else _JUMP_LENGTH)
        if straight and gain < _JUMP:  # the last stretch just gets longer
            del steps[-1], lengths[-1]
        steps.append(step)
        lengths.append(length)
        if len(steps) > _MOST_KNOTS:
            del steps[1:-1:2], lengths[1:-1:2]  # every second knot, but never an end

    def fraction(self, step: int) -> float:
        """Where a step lies, from 0 to 1."""
        return min(1.0, _along(self._steps, self._lengths, step) / self._span)

    def step_at(self, fraction: float) -> int:
        """The step that lies there."""
        return _along(self._lengths, self._steps, round(min(max(fraction, 0), 1) * self._span))

    @property
    def _span(self) -> float:
        """With no end in sight, the bar grows more slowly than the run: the thumb only advances."""
        length = self._lengths[-1]
        if not self.frozen:
            growing = _SHORTEST + 1.05 * length
            self._kept_span = max(length, 1) if self._ended else growing
        return self._kept_span


def _along(xs: list[int], ys: list[int], x: int) -> int:
    """The broken line through the knots at `x`; past the last it has slope 1."""
    k = bisect_right(xs, x)
    if k == len(xs):
        return ys[-1] + min(x - xs[-1], 1 << 62)
    rise = ys[k] - ys[k - 1]
    run = xs[k] - xs[k - 1]
    return ys[k - 1] + (x - xs[k - 1]) * rise // run
