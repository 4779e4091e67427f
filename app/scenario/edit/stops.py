"""Adding, changing and removing a `[[stop]]` in TOML text.

>>> text = with_stop("format = 1", None, {"step": 4, "text": "Look.", "title": None})
>>> print(with_stop(text, 0, {"text": "Look again."}), end="")
format = 1
<BLANKLINE>
[[stop]]
step = 4
text = "Look again."
"""

from collections.abc import Mapping

from pentagrid.scenario.edit.draft import TomlDraft


def with_stop(text: str, index: int | None, keys: Mapping[str, object] | None) -> str:
    """Set keys of the stop with this index, or of a new one; a value of None takes its key out.

    With no keys, the stop is removed.
    """
    draft = TomlDraft(text if text.strip() else "[[stop]]\n")
    if keys is None:
        draft.delete(("stop", index or 0))
    elif index is None and text.strip():
        draft.add_table("stop", {key: value for key, value in keys.items() if value is not None})
    else:
        for key, value in keys.items():
            path = "stop", index or 0, key
            draft.delete(path) if value is None else draft.set(path, value)
    return draft.text
