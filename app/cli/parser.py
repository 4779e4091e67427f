"""A parser of command lines that takes them as people and their shells give them."""

import argparse
import os
import re
from collections.abc import Iterator, Sequence

from pentagrid.text.names import british

# argparse knows -1 and -0.5 for numbers, and takes these for options.
_NEGATIVE = re.compile(r"-(?:[0-9]+\.|[0-9]*\.?[0-9]+\.?e[-+]?[0-9]+)", re.IGNORECASE)


class Parser(argparse.ArgumentParser):
    """A parser that takes American spellings, `-1e-15`, an early `--set` and cmd.exe's quotes."""

    def read(self, arguments: Sequence[str]) -> argparse.Namespace:
        """The values that a command line gives. A bad one ends the program with its usage."""
        return self.parse_args(_program_first(list(_plain(arguments))))


def _plain(arguments: Sequence[str]) -> Iterator[str]:
    for before, word in zip(["", *arguments], arguments, strict=False):
        # cmd.exe passes single quotes through.
        if re.fullmatch("'[^']+'", word) and before != "--title" and not os.path.lexists(word):
            word = word[1:-1]
        if _NEGATIVE.fullmatch(word):
            word = f" {word}"
        elif word.startswith("--") and " " not in word.partition("=")[0]:
            name, equals, value = word.partition("=")
            word = british(name) + equals + value
        yield word


def _program_first(words: list[str]) -> list[str]:
    """Move the program from behind `--set X=1`, which would take it for one more setting."""
    if words and not words[0].startswith("-"):
        return words
    for start in (k for k, word in enumerate(words) if word == "--set"):
        for k in range(start + 1, len(words)):
            if words[k].startswith("-"):
                break
            if k > start + 1 and ("=" not in words[k] or os.path.isfile(words[k])):
                return [words[k], *words[:k], *words[k + 1 :]]
    return words
