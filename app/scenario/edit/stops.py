"""Adding, changing and removing a `[[stop]]`.

>>> draft = TomlDraft("format = 1")
>>> set_stop(None, {"step": 4, "text": "Look.", "title": None}, draft)
>>> set_stop(0, {"text": "Look again."}, draft)
>>> print(draft.text, end="")
format = 1
<BLANKLINE>
[[stop]]
step = 4
text = "Look again."
"""

from collections.abc import Mapping

from pentagrid.scenario.edit.toml_draft import TomlDraft


def set_stop(index: int | None, keys: Mapping[str, object] | None, draft: TomlDraft) -> None:
    """Set keys of the stop with this index, or of a new one; a value of None takes its key out.

    With no keys, the stop is removed.
    """
    if not draft.text.strip():  # a program's first table
        draft.text = "[[stop]]\n"
        index = 0
    if keys is None:
        draft.delete(("stop", index or 0))
    elif index is None:
        draft.add_table("stop", {key: value for key, value in keys.items() if value is not None})
    else:
        for key, value in keys.items():
            path = "stop", index, key
            draft.delete(path) if value is None else draft.set(path, value)
