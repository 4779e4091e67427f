"""Telling a pattern's text from other text, without reading it.

>>> [form_of(text) for text in ("p7q3_00", " 7$3$|1", "index.html?grid=5,4", "inc X")]
['code', 'export', 'address', None]
"""

import re

_FORM = re.compile(
    r"[\s`]*(?:(?P<code>p[0-9]+q[0-9]+_[0-9a-z_]*(?![^\s`]))|(?P<export>[0-9]+\s*\$\s*[0-9]+\s*\$)"
    r"|(?P<address>[^\s?]*(?:\?|\?\S*&)(?:grid|cells|rule|generation|viewbase|viewoffset)="
    r"|\w+://\S*hyperbolic-ca-simulator))",
    re.I,
)


def form_of(text: str) -> str | None:
    """A "code" of ours, an "export" or an "address" of dmishin's simulator, or None."""
    match = _FORM.match(text)
    return match.lastgroup if match else None
