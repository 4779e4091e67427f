"""Texts that name an action, which the window, a web page and a film each word in their own way.

An author writes `{do:run}` where the reader is to run the scene. A *wording* has a phrase for each
action that its reader can take. A sentence that names any other action is left out.

>>> text = "The track has a gap. {do:run} to see what happens."
>>> worded(text, {"run": "press Space"})
'The track has a gap. Press Space to see what happens.'
>>> worded(text, NO_ACTIONS)
'The track has a gap.'
"""

import re
from collections.abc import Mapping
from typing import TypeAlias

#: The actions that a text may name, and what each asks of the reader.
ACTIONS = {
    "run": "run or pause",
    "next": "go to the next stop",
    "step": "go one step on",
    "step-back": "go one step back",
    "drag": "move about the plane",
    "inspect": "pick a cell, to see its rule",
    "paint": "take up the paints",
    "build": "open the editor that suits the exercise",
    "check": "have the exercise judged",
    "population": "plot the population",
    "scenarios": "list the bundled scenarios",
}

#: For each action that a reader can take, an imperative phrase such as "press Space".
Wording: TypeAlias = Mapping[str, str]
#: The wording of films, slides and lists, whose readers can only look.
NO_ACTIONS: Wording = {}

_ACTION = re.compile(r"\{do:([a-z-]+)\}")
_BETWEEN_SENTENCES = re.compile(r"(?:(?<=[.?!])|(?<=[.?!][”\")]))\s+")


def actions_in(text: str) -> list[str]:
    """The names of the actions that a text names, whether or not there are such actions."""
    return _ACTION.findall(text)


def worded(text: str, wording: Wording) -> str:
    """A text as one kind of reader sees it.

    Each action becomes its phrase in `wording`, and a sentence is left out if one of its actions
    has none. Braces round anything but one of the `ACTIONS` are ordinary text.
    """
    if not actions_in(text):
        return text
    paragraphs = (_paragraph(paragraph, wording) for paragraph in text.split("\n\n"))
    return "\n\n".join(paragraph for paragraph in paragraphs if paragraph)


def _paragraph(paragraph: str, wording: Wording) -> str:
    def phrase(found: re.Match[str]) -> str:
        if found[1] not in ACTIONS:
            return found[0]
        words = wording[found[1]]
        opens_sentence = found.start() == 0
        return words[0].upper() + words[1:] if opens_sentence else words

    kept = []
    for sentence in _BETWEEN_SENTENCES.split(paragraph):
        if all(name in wording for name in actions_in(sentence) if name in ACTIONS):
            kept.append(_ACTION.sub(phrase, sentence))
    return " ".join(kept)
