"""Names as people type them: in any letter case, and sometimes misspelt.

>>> fold("Fixed_Switch")
'fixed-switch'
>>> keyword("Grayscale")
'greyscale'
>>> suggestion("dubler", ["doubler", "fork"])
"did you mean 'doubler'?"
"""

import difflib
import re
import unicodedata
from collections.abc import Iterable

_BRITISH = {
    "center": "centre",
    "color": "colour",
    "counter-clockwise": "anticlockwise",
    "counterclockwise": "anticlockwise",
    "gray": "grey",
    "labeled": "labelled",
    "neighbor": "neighbour",
}
_AMERICAN = re.compile("|".join(_BRITISH))


def fold(name: str) -> str:
    """The form in which two spellings of one name are equal."""
    return "-".join(unicodedata.normalize("NFC", name).casefold().replace("_", " ").split())


def british(word: str) -> str:
    """A word in lower case, as Pentagrid spells it."""
    return _AMERICAN.sub(lambda match: _BRITISH[match[0]], word)


def keyword(name: str) -> str:
    """The form in which two spellings of one of Pentagrid's own words are equal.

    American spellings count too. They do not in `fold`, as a user may name one thing `center` and
    another `centre`.
    """
    return british(fold(name))


def quoted(text: str) -> str:
    """A user's text for a message: on one line, and short."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def closest(name: str, choices: Iterable[str]) -> str | None:
    """The choice that `name` is most like, if it is like any."""
    folded = {fold(choice): choice for choice in choices}
    wanted = fold(name[:200])
    close = difflib.get_close_matches(wanted, folded, n=1)
    close += [choice for choice in folded if wanted and wanted in choice]
    return folded[close[0]] if close else None


def suggestion(name: str, choices: Iterable[str]) -> str:
    """The closest choice as a question, or else the first few choices."""
    choices = list(choices)
    close = closest(name, choices)
    if close is not None:
        return f"did you mean {quoted(close)}?"
    if not choices:
        return "there are none"
    return "choose from " + ", ".join(choices[:16]) + (", ..." if len(choices) > 16 else "")
