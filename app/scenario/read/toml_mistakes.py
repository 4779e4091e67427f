"""Slips that TOML invites, and what to tell whoever made one."""

import re
from collections.abc import Iterator, Mapping

from pentagrid.text.fields import Field, FileError
from pentagrid.text.names import fold
from pentagrid.text.statements import statements

_TOP_KEYS = ("format", "title", "description", "group", "kit", "use", "next")
_LETTERS = {"\t": "t", "\n": "n", "\r": "r", "\f": "f"}
# A description may have line breaks on purpose, so there only these count.
_TEX = re.compile(
    r"t(heta|imes|au|o|ilde|ext[a-z]*)|n(u|eq|abla|otin)|r(ho|ight[a-z]*)|f(rac|orall)"
)


def misplaced_key(root: Field, error: FileError) -> FileError | None:
    """A better error, if the cause is that a key such as `title` fell into the table above it."""
    for statement in statements(root.file_text):
        table = statement.path[: statement.inherited]
        own = statement.path[statement.inherited :]
        key = fold(str(own[0])) if len(own) == 1 else ""
        if not table or key not in _TOP_KEYS:
            continue
        missed = key == "format" and not error.path
        if missed or error.path == statement.path or error.path == table == ("layout",):
            return Field(None, statement.path, root.source, root.file_text).error(
                f"below a [table], {key} belongs to that table: move it up, above the first one"
            )
    return None


def escapes_meant_as_tex(top: Mapping[str, Field]) -> Iterator[str]:
    r"""A caution for each text in which TOML has read the start of `\theta` as a tab."""
    for key in sorted(top.keys() & {"title", "description"}):
        for control, rest in re.findall("([\t\n\r\f])([a-zA-Z]+)", top[key].text()):
            word = _LETTERS[control] + rest
            if f"\\{word}" in top[key].file_text and (key == "title" or _TEX.fullmatch(word)):
                yield (
                    f"{top[key].place()}: in double quotes, the \\{word[0]} of \\{word} is white "
                    "space. If TeX was meant, use 'single quotes', or double the backslash"
                )
                break
