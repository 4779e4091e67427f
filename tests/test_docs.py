"""Every example in the manual runs, and prints what the manual says.

The blocks of a page run in order, in one folder. A `toml` or `rm` block that opens with a comment
naming a file is saved there. A `text` block straight after an example is its output.
"""

import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from pentagrid.api import open_scenario

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\n?```text\n(.*?)^```\n)?", re.M | re.S)

# The real command, but for a window that closes after a few frames.
COMMAND = f"""
import sys
from pentagrid.cli.main import main
from pentagrid.window import main as window

def glimpse(scenario):
    sys.path.insert(0, {str(ROOT / "tests")!r})
    from window_driver import Driver
    Driver(scenario).frames(3)

window.open_window = glimpse
sys.exit(main())
"""
# Installing is tried by .ci/installed, and `make test` must not start itself.
PRELUDE = f"""
set -euo pipefail
pentagrid() {{ {shlex.join([sys.executable, "-c", COMMAND])} "$@"; }}
make() {{ command make --dry-run -C {shlex.quote(str(ROOT))} "$@" >/dev/null; }}
git() {{ :; }}; cd() {{ :; }}; pip() {{ :; }}; pipx() {{ :; }}; uv() {{ :; }}
"""


def run_block(language, code, names):
    """Run one block, and give what it prints."""
    if language == "sh":
        done = subprocess.run(["bash", "-c", PRELUDE + code], capture_output=True, text=True)
        assert done.returncode == 0, code + done.stdout + done.stderr
        return done.stdout
    with redirect_stdout(io.StringIO()) as out:
        if language == "python" and code.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(code, names, "example", None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert not runner.run(test, clear_globs=False).failed, out.getvalue()
            names.update(test.globs)
        elif language == "python":
            exec(code, names)
        elif language in ("toml", "rm"):
            named = re.match(rf"# (\S+\.{language})\s", code)
            fragment = language == "toml" and not re.search("^format =", code, re.M)
            path = Path(named[1] if named else f"example.{language}")
            path.write_text("format = 1\n" * fragment + code, encoding="utf-8")
            open_scenario(str(path))
        else:
            assert language in ("text", "mermaid"), f"say what this block is:\n{code}"
    return out.getvalue()


@pytest.mark.skipif(not shutil.which("bash") and not os.environ.get("CI"), reason="needs bash")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    names = {}
    for language, code, shown in BLOCK.findall(page.read_text(encoding="utf-8")):
        printed = run_block(language, code, names)
        if shown and language in ("sh", "python"):
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            assert doctest.OutputChecker().check_output(shown, printed, flags), code + printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"\s]+)', prose):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_limit_is_stated():
    stated = set(re.findall(r"\d[\d,]*\d", (ROOT / "docs/limits.md").read_text(encoding="utf-8")))
    internal = {"MAX_FAULTS", "MAX_POINTS", "MAX_LAMPS"}  # these mean nothing to a user
    for folder in ("",):
        for file in (ROOT / "app" / folder).rglob("*.py"):
            for name, value in re.findall(r"^(MAX_\w+) = ([\d_]+)", file.read_text("utf-8"), re.M):
                assert name in internal or f"{int(value):,}" in stated, f"{file.name}: {name}"
