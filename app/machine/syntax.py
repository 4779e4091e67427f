"""One line of a register program, as textbooks and people write it.

>>> read_line("3. X := X + 1  // one more")
ProgramLine(labels=('3',), operation='inc', register='X', argument=None, code='3. X := X + 1')
>>> read_line("jzdec(X, 7)")
Traceback (most recent call last):
pentagrid.errors.PentagridError: 'jzdec' is not an instruction: write 'dec X else 7'

A form is accepted only if it has one meaning. Books differ on the others, so those get advice.
"""

import re
from typing import NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.text.names import closest, quoted, suggestion

_PIECES = {
    "R": r"(?P<register>[^\W\d]\w{0,39})",
    "SAME": r"(?P=register)",
    "L": r"(?P<argument>[\w.-]+)",
    "N": r"(?P<argument>[0-9]+)",
    "IS": r" ?(?::=|=|<-|←) ?",
    "GOTO": r"(?:go ?to|jump|jmp)",
    "ZERO": r" ?==? ?0 (?:then )?",
    "AND": r"(?: ?[,(] ?| )",
}


def _form(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern.format_map(_PIECES), re.IGNORECASE)


_USAGE = {
    "inc": "inc REGISTER",
    "dec": "dec REGISTER else LABEL",
    "goto": "goto LABEL",
    "halt": "halt",
    "set": "set REGISTER = NUMBER",
}
_ACCEPTED = [
    ("inc", _form(r"inc {R}")),
    ("inc", _form(r"inc ?\( ?{R} ?\)")),
    ("inc", _form(r"{R}(?:{IS}(?:{SAME} ?\+ ?1|1 ?\+ ?{SAME})| ?\+= ?1| ?\+\+)")),
    ("dec", _form(r"dec {R},? else (?:{GOTO} )?{L}")),
    ("dec", _form(r"dec ?\( ?{R} ?\),? else (?:{GOTO} )?{L}")),
    ("goto", _form(r"{GOTO} {L}")),
    ("halt", _form(r"(?:halt|stop)\.?")),
    ("set", _form(r"set {R}{IS}{N}")),
]
_DEC = r"'dec \g<register> else \g<argument>'"
_ADVICE = [
    (_form(r"(?:dec|sub|jzdec|decjz|djz){AND}{R}{AND}(?:or |{GOTO} )?{L} ?\)?"), _DEC),
    (_form(r"if {R}{ZERO}{GOTO} {L},? else .*"), _DEC),
    (_form(r"(?:jz{AND}|if ){R}(?:{ZERO}{GOTO} |{AND}){L} ?\)?"), _DEC + r", then 'inc \1'"),
    (_form(r"(?:dec\w*|sub\w*){AND}{R}(?:\W.*)?"), r"'dec \1 else LABEL', to go there if \1 is 0"),
    (_form(r"{R}(?:{IS}{SAME} ?[-−∸] ?1| ?-= ?1| ?--)"), r"'dec \1 else LABEL', to go there at 0"),
    (_form(r"{R}(?:{IS}{SAME} ?\+| ?\+=) ?{N}"), r"'inc \1' on \2 lines"),
    (_form(r"inc{AND}{R}{AND}(?:then )?(?:{GOTO} )?{L} ?\)?"), r"'inc \1', then 'goto \2'"),
    (_form(r"(?:inc\w*|add|succ){AND}{R} ?\)?"), r"'inc \1'"),
    (_form(r"(?:set |let )?{R}(?:{IS}| to | ){N}"), r"'set \1 = \2', before the instructions"),
    (_form(r"{R}{IS}\w+"), r"a loop, as in the bundled program 'copy'"),
]

_LABEL = re.compile(r"\s*([\w.-]+)\s*:(?!=)")
_NUMBER = re.compile(r"\s*[(\[]?([0-9]+)(?:[.)\]]|\s|$)")
_COMMENT = re.compile(r"(?:[#;%]|//|(?<!\S)--)[#;%/-]*")
_BLOCK_COMMENT = re.compile(r"(?:[#;%]|//)[^\n]*|(/\*.*?(?:\*/|\Z))", re.DOTALL)


class ProgramLine(NamedTuple):
    """What a line says. A number before an instruction is one of its labels."""

    labels: tuple[str, ...]
    operation: str | None
    register: str | None
    #: The label that it jumps to, or the value that it sets.
    argument: str | None
    #: The line without its comment.
    code: str


def without_block_comments(text: str) -> str:
    """The same lines, with `/* ... */` blanked out. One that never ends is left, to be refused."""

    def blanked(match: re.Match[str]) -> str:
        return (
            re.sub(r".+", " ", match[0]) if match[1] and match[1][2:].endswith("*/") else match[0]
        )

    return _BLOCK_COMMENT.sub(blanked, text)


def comment_of(line: str) -> str | None:
    """The words of a line that opens with a comment mark."""
    mark = _COMMENT.match(line)
    return line[mark.end() :].strip() if mark else None


def read_line(line: str) -> ProgramLine:
    """Raises PentagridError with the cause, and with what to write where that can be told."""
    # A label may begin with two hyphens, so first only # is taken for a comment.
    if found := _understood(line.partition("#")[0]):
        return found
    mark = _COMMENT.search(line)
    code = line[: mark.start()] if mark else line
    if not (found := _understood(code)):
        raise PentagridError(_complaint(_split(code)[1]))
    if mark and mark[0] == ";" and found.operation:
        second = _understood(_COMMENT.split(line[mark.end() :])[0])
        if second and second.operation and second[1:4] != found[1:4]:
            raise PentagridError(
                f"one instruction goes on a line: write {quoted(found.code)}, then "
                f"{quoted(second.code)}, or begin the comment with #"
            )
    return found


def _split(code: str) -> tuple[tuple[str, ...], str]:
    """The labels, and the rest with single spaces."""
    labels: list[str] = []
    start = 0
    while match := _LABEL.match(code, start) or (not labels and _NUMBER.match(code, start)):
        labels.append(match[1])
        start = match.end()
    return tuple(labels), " ".join(code[start:].split())


def _understood(code: str) -> ProgramLine | None:
    (labels, rest), code = _split(code), " ".join(code.split())
    if not rest:
        return ProgramLine(labels, None, None, None, code)
    for operation, form in _ACCEPTED:
        if match := form.fullmatch(rest):
            said = match.groupdict()
            return ProgramLine(labels, operation, said.get("register"), said.get("argument"), code)
    return None


def _complaint(code: str) -> str:
    word = re.split(r"(?<=\w)[ (]", code, maxsplit=1)[0]
    rest, hints = code[len(word) :], []
    if usage := _USAGE.get(word.casefold()):
        cause = f"expected '{usage}', found {quoted(code)}"
    else:
        cause = f"{quoted(code if re.search('[=+←-]', code) else word)} is not an instruction"
        if len(word) > 2 and (close := closest(word, _USAGE)) and _understood(close + rest):
            return f"{cause}: did you mean {quoted(close)}? Write {quoted(close + rest)}"
        if word.isidentifier() and (found := _understood(rest)) and found.operation:
            hints.append(f"write {quoted(f'{word}:{rest}')}")
    found_advice = ((form.fullmatch(code[:200]), advice) for form, advice in _ADVICE)
    hints += (f"write {match.expand(advice)}" for match, advice in found_advice if match)
    if not usage:
        hints.append(suggestion("", _USAGE.values()))
    return ": ".join([cause, *hints[:1]])
