"""Takes the tutorial's pictures, by doing what it says: `python docs/images/tutorial.py`."""

import sys
from pathlib import Path

IMAGES = Path(__file__).parent
TESTS = IMAGES.parents[1] / "tests"

if __name__ == "__main__":
    sys.path[:0] = [str(TESTS), str(TESTS / "window")]
    import test_tutorial
    from window_driver import Driver

    window = Driver("flip-flop", guided=True)
    while window.step < 15:
        window.frames()
    window.shot(IMAGES / "window.png")
    test_tutorial.at_the_rule().shot(IMAGES / "tutorial-rule.png")
    test_tutorial.with_the_circuit().shot(IMAGES / "tutorial-circuit.png")
