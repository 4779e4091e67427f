"""One line of a register program, as textbooks and people write it.

>>> said = read_line("3. X := X + 1  // one more")
>>> said.labels, said.operation, said.register, said.code
(('3',), 'inc', 'X', '3. X := X + 1')
>>> read_line("add X")
Traceback (most recent call last):
pentagrid.errors.PentagridError: 'add' is not an instruction: to add 1, write 'inc X'

A form is accepted only if it has one meaning. Books differ on the others, so those get advice.
Advice says what its line does, and is one line for one, since a jump may count instructions.
"""

import re
from typing import Literal, NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.text.names import closest, quoted, suggestion

#: `add` adds a number; `zero` and `equal` jump if a register is 0, or equals another.
Operation = Literal["inc", "dec", "goto", "halt", "add", "clear", "copy", "zero", "equal"]

_NAME = r"[^\W\d]\w{0,39}"
_PIECES = {
    "R": rf"(?P<register>{_NAME})",
    "OTHER": rf"(?P<other>{_NAME})",
    # URM writes a register by its number.
    "UR": rf"(?P<register>{_NAME}|[0-9]{{1,9}})",
    "UOTHER": rf"(?P<other>{_NAME}|[0-9]{{1,9}})",
    "SAME": r"(?P=register)",
    "L": r"(?P<target>[\w.-]+)",
    "THEN": r"(?P<then>[\w.-]+)",
    "N": r"(?P<number>[0-9]+)",
    "IS": r" ?(?::=|=|<-|←) ?",
    "GOTO": r"(?:go ?to|jump|jmp)",
    "DO": r",? (?:then )?(?:go ?to|jump|jmp) ",
    "EQUALS": r" ?==? ?",
    "OPEN": r"(?: ?\( ?| )",
    "CLOSE": r"(?: ?\))?",
    "COMMA": r" ?, ?",
    "AND": r"(?: ?[,(] ?| )",
    "ARROW": r" ?(?:->|=>|→|⟶) ?",
}


def _form(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern.format_map(_PIECES), re.IGNORECASE)


_USAGE = {
    "inc": "inc REGISTER",
    "dec": "dec REGISTER else LABEL",
    "goto": "goto LABEL",
    "halt": "halt",
    "set": "set REGISTER = NUMBER",
    "clear": "clear REGISTER",
    "copy": "copy REGISTER to REGISTER",
    "jz": "jz REGISTER, LABEL",
}
_Forms = list[tuple[Operation | Literal["set"], re.Pattern[str]]]
_BASIC: _Forms = [
    ("inc", _form(r"inc {R}")),
    ("inc", _form(r"inc ?\( ?{R} ?\)")),
    ("inc", _form(r"{R}(?:{IS}(?:{SAME} ?\+ ?1|1 ?\+ ?{SAME})| ?\+= ?1| ?\+\+)")),
    ("dec", _form(r"dec {R},? else (?:{GOTO} )?{L}")),
    ("dec", _form(r"dec ?\( ?{R} ?\),? else (?:{GOTO} )?{L}")),
    ("goto", _form(r"{GOTO} {L}")),
    ("halt", _form(r"(?:halt|stop)\.?")),
    ("set", _form(r"set {R}{IS}{N}")),
]
_URM_JUMP = _form(r"J ?\( ?{UR}{COMMA}{UOTHER}{COMMA}{L} ?\)")
_FURTHER: _Forms = [
    ("inc", _form(r"{R} ?\^?[+⁺]{ARROW}{THEN}")),
    ("inc", _form(r"inc{OPEN}{R}(?:{COMMA}|{DO}){THEN}{CLOSE}")),
    ("inc", _form(r"S ?\( ?{UR} ?\)")),
    ("add", _form(r"{R}(?:{IS}{SAME} ?\+| ?\+=) ?{N}")),
    ("dec", _form(r"{R} ?\^?[-−⁻]{ARROW}{THEN}{COMMA}{L}")),
    ("dec", _form(r"dec{OPEN}{R}{CLOSE}")),
    ("dec", _form(r"{R}(?:{IS}{SAME} ?[-−∸] ?1| ?-= ?1|--)")),
    ("clear", _form(r"(?:clear|clr|zero){OPEN}{R}{CLOSE}")),
    ("clear", _form(r"{R}{IS}0")),
    ("clear", _form(r"Z ?\( ?{UR} ?\)")),
    ("copy", _form(r"(?:copy|cpy){OPEN}{OTHER}(?: (?:in)?to |{ARROW}|{COMMA}| ){R}{CLOSE}")),
    ("copy", _form(r"copy {R} from {OTHER}")),
    ("copy", _form(r"{R}{IS}{OTHER}")),
    ("copy", _form(r"T ?\( ?{UOTHER}{COMMA}{UR} ?\)")),
    ("zero", _form(r"jz{OPEN}{R}(?:{COMMA}| ){L}{CLOSE}")),
    ("zero", _form(r"jnz{OPEN}{R}(?:{COMMA}| ){THEN}{CLOSE}")),
    ("zero", _form(r"if {R}{EQUALS}0{DO}{L}(?:,? else {GOTO} {THEN})?")),
    ("zero", _form(r"if {R} ?(?:!=|≠|<>|>) ?0{DO}{THEN}(?:,? else {GOTO} {L})?")),
    ("equal", _form(r"jeq?{OPEN}{R}{COMMA}{OTHER}{COMMA}{L}{CLOSE}")),
    ("equal", _form(r"if {R}{EQUALS}{OTHER}{DO}{L}(?:,? else {GOTO} {THEN})?")),
    ("equal", _URM_JUMP),
]
_DEC = r"to jump at 0, and otherwise subtract 1, write 'dec \g<register> else \g<target>'"
_ADVICE = [
    (_form(r"add{AND}{R}{AND}{N} ?\)?"), r"write '\1 += \2' to add \2, or '\1+ -> \2' to jump"),
    (_form(r"sub{AND}{R}{AND}1 ?\)?"), r"write 'dec \1' to subtract 1, or 'dec \1 else 1' to jump"),
    (_form(r"(?:dec|sub|jzdec|decjz|djz){AND}{R}{AND}(?:or |{GOTO} )?{L} ?\)?"), _DEC),
    (_form(r"if {R}{EQUALS}0{DO}{L},? else .*"), _DEC),
    (
        _form(r"(?:dec|sub){AND}{R}{AND}{THEN}{AND}{L} ?\)?"),
        r"to subtract 1 and go to \2, but to \3 at 0, write '\1- -> \2, \3'",
    ),
    (_form(r"(?:dec\w+|sub|pred){AND}{R} ?\)?"), r"to subtract 1 unless \1 is 0, write 'dec \1'"),
    (_form(r"(?:inc|add){AND}{R}{AND}{L} ?\)?"), r"to add 1 and go to \2, write '\1+ -> \2'"),
    (_form(r"(?:inc\w+|add|succ){AND}{R} ?\)?"), r"to add 1, write 'inc \1'"),
    (_form(r"move?{AND}{R}{AND}{OTHER} ?\)?"), r"to give \1 the value of \2, write '\1 := \2'"),
    (_form(r"{R} ?\^?[-−⁻]{ARROW}.*"), r"the arrow form is '\1- -> LABEL, LABEL-AT-ZERO'"),
    (
        _form(r"(?:set |let )?{R}(?:{IS}| to | ){N}"),
        r"if \1 is to start at \2, write 'set \1 = \2' before the instructions; no jump counts it",
    ),
]

_LABEL = re.compile(r"\s*([\w.-]+)\s*:(?!=)")
_NUMBER = re.compile(r"\s*[(\[]?([0-9]+)(?:[.)\]]|\s|$)")
_COMMENT = re.compile(r"(?:[#;%]|//|(?<!\S)--)[#;%/-]*")
_BLOCK_COMMENT = re.compile(r"(?:[#;%]|//)[^\n]*|(/\*.*?(?:\*/|\Z))", re.DOTALL)


class ProgramLine(NamedTuple):
    """What a line says. A number before an instruction is one of its labels."""

    labels: tuple[str, ...]
    #: The line without its comment, and without its labels too.
    code: str
    words: str = ""
    operation: Operation | Literal["set"] | None = None
    register: str | None = None
    #: The register that is copied from, or compared with.
    other: str | None = None
    #: The label that it jumps to, and the one that it goes on to if it does not jump.
    target: str | None = None
    then: str | None = None
    #: The digits of the value that it sets or adds.
    number: str | None = None
    #: A likely slip.
    caution: str = ""

    @property
    def is_basic(self) -> bool:
        """Whether it is plain `inc`, `dec ... else`, `goto`, `halt` or `set`."""
        return any(form.fullmatch(self.words) for _, form in _BASIC)

    @property
    def is_urm_jump(self) -> bool:
        """Whether it is URM's `J`, which halts by jumping out of the program."""
        return bool(_URM_JUMP.fullmatch(self.words))


def without_block_comments(text: str) -> str:
    """The same lines, with `/* ... */` blanked out. One that never ends is left, to be refused."""

    def blanked(match: re.Match[str]) -> str:
        block = match[1]
        if block and block[2:].endswith("*/"):
            return re.sub(r".+", " ", block)
        return match[0]

    return _BLOCK_COMMENT.sub(blanked, text)


def comment_of(line: str) -> str | None:
    """The words of a line that opens with a comment mark."""
    mark = _COMMENT.match(line)
    return line[mark.end() :].strip() if mark else None


def read_line(line: str) -> ProgramLine:
    """What one line says. An error gives the cause and, where it can be told, what to write."""
    # A label may begin with two hyphens, so first only # is taken for a comment.
    found = _understood(line.partition("#")[0])
    if found:
        return found
    mark = _COMMENT.search(line)
    code = line[: mark.start()] if mark else line
    found = _understood(code)
    if not found:
        raise PentagridError(_complaint(_split(code)[1]))
    if mark and mark[0] == ";" and found.operation:
        return _before_a_semicolon(found, line[mark.end() :])
    return found


def _before_a_semicolon(said: ProgramLine, comment: str) -> ProgramLine:
    """Warn of a comment that looks like a second instruction, or refuse one that surely is."""
    second = _understood(_COMMENT.split(comment)[0])
    if not second or not second.operation or _restates(second, said):
        return said
    if second.is_basic and said.is_basic and second.words != said.words:
        raise PentagridError(
            f"one instruction goes on a line: if {quoted(second.code)} is a comment, begin "
            "it with #; if not, give it a line of its own, and jump by labels"
        )
    return said._replace(caution=f"{quoted(second.code)} is a comment, since it follows ;")


def _restates(comment: ProgramLine, said: ProgramLine) -> bool:
    """Whether a comment only puts an instruction in other words."""
    jumps = not said.is_basic or not comment.is_basic or comment.target == said.target
    same = (comment.operation, comment.register) == (said.operation, said.register)
    return same and jumps and comment.number == said.number and comment.words != said.words


def _split(code: str) -> tuple[tuple[str, ...], str]:
    """The labels, and the rest with single spaces."""
    labels: list[str] = []
    start = 0
    while match := _LABEL.match(code, start) or (not labels and _NUMBER.match(code, start)):
        labels.append(match[1])
        start = match.end()
    return tuple(labels), " ".join(code[start:].split())


def _understood(code: str) -> ProgramLine | None:
    """What a line with no comment says, or None if it has none of the known forms."""
    labels, words = _split(code)
    code = " ".join(code.split())
    if not words:
        return ProgramLine(labels, code)
    for operation, form in _BASIC + _FURTHER:
        match = form.fullmatch(words)
        if not match or words.count("(") != words.count(")"):
            continue
        # After a space, two hyphens open a comment.
        if (operation, form) not in _BASIC and " --" in f" {code}":
            continue
        said = match.groupdict()
        return ProgramLine(
            labels,
            code,
            words,
            operation,
            register=_register(said.get("register")),
            other=_register(said.get("other")),
            target=said.get("target"),
            then=said.get("then"),
            number=said.get("number"),
        )
    return None


def _register(name: str | None) -> str | None:
    return f"R{int(name)}" if name and name.isdecimal() else name


def _complaint(code: str) -> str:
    """Why a line is not understood, and the best advice that there is."""
    word = re.split(r"(?<=\w)[ (]", code, maxsplit=1)[0]
    usage = _USAGE.get(word.casefold())
    if usage:
        cause = f"expected '{usage}', found {quoted(code)}"
        advice = _for_a_numbered_register(code) or _advice(code)
        return f"{cause}: {advice}" if advice else cause
    is_formula = re.search("[=+←-]", code)
    cause = f"{quoted(code if is_formula else word)} is not an instruction"
    advice = (
        _for_the_first_word(word, code[len(word) :])
        or _for_a_numbered_register(code)
        or _advice(code)
        or suggestion("", _USAGE.values())
    )
    return f"{cause}: {advice}"


def _for_the_first_word(word: str, rest: str) -> str | None:
    """Advice for a line that is right but for its first word."""
    # A word that is nearly `jz` is more likely another kind of jump than a slip.
    close = closest(word, _USAGE.keys() - {"jz"}) if len(word) > 2 else None
    if close and _understood(close + rest):
        return f"did you mean {quoted(close)}? Write {quoted(close + rest)}"
    following = _understood(rest)
    if word.isidentifier() and following and following.operation:
        return f"if {quoted(word)} is a label, write {quoted(f'{word}:{rest}')}"
    return None


def _for_a_numbered_register(code: str) -> str | None:
    """Advice for a line such as `ZERO 2`, which gives its registers by their numbers."""
    for count in (1, 2):
        named = re.sub(r"(?<=[ (,])(?=[0-9])", "R", code[:200], count=count)
        if named == code or not re.match(r"\w+[ (]+R[0-9]", named):
            return None
        said = _understood(named)
        advice = f"write {quoted(named)}" if said and said.operation else _advice(named)
        if advice:
            return f"a register has a name, not just a number: {advice}"
    return None


def _advice(code: str) -> str | None:
    """What to write for a form on whose meaning books differ."""
    for form, advice in _ADVICE:
        match = form.fullmatch(code[:200])
        if match:
            return match.expand(advice)
    return None
