"""What only a process of its own can show: signals, pipes, imports, and caps on its resources."""

import os
import signal
import subprocess
import sys

import pytest
from command import PENTAGRID

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals and limits")

HEADLESS = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and not k.startswith("SDL_")}


def run(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "env": HEADLESS, **options}
    command = [*PENTAGRID, *map(str, arguments)]
    return subprocess.run(command, stderr=subprocess.PIPE, text=True, timeout=120, **options)


def one_line(done):
    assert (done.returncode, done.stdout or "") == (1, "")
    (line,) = done.stderr.splitlines()
    return line


@pytest.mark.parametrize("arguments", ["list", "--help", "trace fork --steps 9000 --cells 0(0)"])
def test_a_closed_pipe_ends_it_quietly(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer) as pipe:
        assert run(*arguments.split(), stdout=pipe).stderr == ""


def test_a_full_disk_under_its_output_gets_a_message():
    with open("/dev/full", "w") as full:
        assert "No space left" in one_line(run("list", stdout=full))


def test_ctrl_c_ends_it_quietly(tmp_path):
    os.mkfifo(path := tmp_path / "slow.toml")
    with subprocess.Popen(
        [*PENTAGRID, "run", path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        with path.open("w"):  # returns once the command is at work, reading
            process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60) == (b"", b"")
    assert process.returncode == 130


def test_with_no_display_one_line_says_what_to_do():
    assert "pentagrid figure" in one_line(run("fork"))


def test_with_the_old_pygame_one_line_says_what_to_do(tmp_path):
    (tmp_path / "pygame.py").write_text("__version__ = '2.6.1'")
    done = run("fork", env=HEADLESS | {"PYTHONPATH": str(tmp_path)})
    assert "install pygame-ce" in one_line(done)


def test_commands_that_draw_nothing_import_nothing_heavy():
    done = run("run", "tour", env=HEADLESS | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.split()[-1] for line in done.stderr.splitlines()}
    assert "pentagrid.scenario.opening" in imported
    assert imported.isdisjoint({"pygame", "matplotlib", "networkx", "numpy", "shapely"})


def test_a_narrow_terminal_encoding_is_no_obstacle(tmp_path):
    (path := tmp_path / "a.toml").write_text('format = 1\nprobes."é…" = "0(0)"\n', "utf-8")
    ascii_only = HEADLESS | {"PYTHONIOENCODING": "ascii"}
    done = run("trace", path, "--steps", 1, "--cells", "9" * 20 + "(1)", env=ascii_only)
    assert (done.returncode, done.stderr) == (0, "")


TRACK = 'format = 1\n[[track]]\nstart = ["1(1)", "0(0)"]\nturns = '
DOUBLING = "".join(f'[circuits.c{k + 1}.parts]\na = "c{k}"\nb = "c{k}"\n' for k in range(30))
NESTED = "".join(f'[circuits.c{k}.parts]\na = "c{k + 1}"\n' for k in range(5000))
PAST_A_LIMIT = {
    "8,000,000 bytes": lambda: "#" * 9_000_000,
    "500,000 turns": lambda: TRACK + '"(21)x999999999999999999999"',
    "steps from 0(0)": lambda: TRACK + '"(2)x400000"',
    "100,000 digits": lambda: f'format = 1\ncells.red = "{"9" * 2_000_000}(1)"',
    "in quotes": lambda: TRACK + "2" * 1_000_000,
    "5,000 parts": lambda: f'format = 1\ncircuits.c0.parts.f = "fork"\n{DOUBLING}',
    "32 deep": lambda: f"format = 1\n{NESTED}",
    "nested too deeply": lambda: "format = 1\ntitle = " + "[" * 100_000,
    "dotted": lambda: "format = 1\n" + "a." * 1_000_000 + "a = 1",
    "too far out": lambda: TRACK + '"(2)x1000 (21)x200000"',
    "12,000 steps": lambda: (
        'format = 1\nparts.f = "fork"\n[layout]\nwires = [["", "", "%s"]]' % ("2" * 200_000)
    ),
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_past_a_limit_the_refusal_is_quick_and_clear(tmp_path, limit):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (500_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    (path := tmp_path / "big.toml").write_text(PAST_A_LIMIT[limit]())
    line = one_line(run("run", path, preexec_fn=cap))
    assert "big.toml" in line
    assert limit in line
