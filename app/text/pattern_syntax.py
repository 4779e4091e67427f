"""Telling a pattern's text from other text, without reading it.

>>> texts = "p7q3_00", " 7$3$|1", "index.html?grid=5,4", "bo$2bo$3o!", "inc X"
>>> [form_of(text) for text in texts]
['code', 'export', 'address', 'flat', None]
"""

import re

#: What to tell whoever gives us a pattern of the form "flat".
FLAT_PATTERN = (
    "this is a pattern for the flat square grid, such as Golly writes. Its cells have no places "
    "on a hyperbolic tiling, so it cannot be used here"
)

_CODE = r"p[0-9]+q[0-9]+_[0-9a-z_]*(?![^\s`])"
_EXPORT = r"[0-9]+\s*\$\s*[0-9]+\s*\$"
_ADDRESS = (
    r"[^\s?]*(?:\?|\?\S*&)(?:grid|cells|rule|generation|viewbase|viewoffset)="
    r"|\w+://\S*hyperbolic-ca-simulator"
)
_FLAT = (
    r"(?:#.*\n\s*)*+x *= *[0-9]+ *, *y *= *[0-9]+"  # run-length encoded
    r"|(?-i:[0-9]*+[bo][0-9bo$\s]*+!)"  # the same, without its heading
    r"|#Life 1\.0[56]\s*\n(?:#.*\n)*+[-0-9 .*]+(?:\n|\Z)"
    r"|\[M2\] *[(\n]"  # Golly's macrocells
    r"|(?:!.*\n\s*)*+(?-i:[.O*]{2,}\s*\n[.O*\s]*+\Z)"  # drawn in full stops and letters O
)
_FORM = re.compile(
    rf"[\s`]*+(?:(?P<code>{_CODE})|(?P<flat>{_FLAT})|(?P<export>{_EXPORT})|(?P<address>{_ADDRESS}))",
    re.IGNORECASE,
)


def form_of(text: str) -> str | None:
    """Which form of pattern a text has, or None if it is no pattern.

    The forms are a "code" of ours, an "export" or an "address" of dmishin's simulator, and a
    "flat" pattern of the square grid.
    """
    match = _FORM.match(text)
    return match.lastgroup if match else None
