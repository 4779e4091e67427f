"""Work that would be too slow to do at every frame.

>>> throttle = Throttle(0.5)
>>> [throttle.due(0.2) for _ in range(6)]
[True, False, False, True, False, False]
"""


class Throttle:
    """Lets some work be done at once, and after that at most every `interval` seconds."""

    def __init__(self, interval: float) -> None:
        self._interval = interval
        self._waited = interval

    def due(self, seconds: float, wanted: bool = True, at_once: bool = False) -> bool:
        """Let the `seconds` of a frame pass, and say whether to do the work now.

        It is never due unless it is `wanted`, as when what it shows has changed. With `at_once`
        it does not wait for the interval: a paused run should never look out of date.
        """
        self._waited += seconds
        if not wanted or (self._waited < self._interval and not at_once):
            return False
        self._waited = 0.0
        return True
