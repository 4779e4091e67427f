"""The three states. Plain integers, because they are the digits of a neighbourhood's code."""

from typing import TypeAlias

State: TypeAlias = int

WHITE: State = 0
BLUE: State = 1
RED: State = 2

LETTERS = "WBR"
STATE_NAMES = ("white", "blue", "red")
