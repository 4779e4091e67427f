"""Runs the benchmarks, each in a process of its own, so that none inherits caches or garbage.

A benchmark is a module of this package with a function `run()` that yields `Figure`s. The first
line of its docstring is its heading. The exit status is 1 if one fails or misses a target.
"""

import argparse
import multiprocessing
import os
import platform
import sys
from importlib import import_module
from pathlib import Path


def names() -> list[str]:
    """The benchmarks, found without importing them."""
    modules = sorted(Path(__file__).parent.glob("[!_]*.py"))
    return [path.stem for path in modules if "\ndef run(" in path.read_text(encoding="utf-8")]


def measure(name: str) -> None:
    """Print one benchmark's figures as they come, and exit."""
    module = import_module(f"benchmarks.{name}")
    print(f"\n{name}: {(module.__doc__ or '').partition(chr(10))[0]}", flush=True)
    met = True
    for figure in module.run():
        print(figure.line(), flush=True)
        met = met and figure.met
    sys.exit(0 if met else 1)


def main() -> int:
    """Run the named benchmarks, or all."""
    parser = argparse.ArgumentParser("python -m benchmarks")
    parser.add_argument("chosen", nargs="*", metavar="NAME", help=", ".join(names()))
    chosen = parser.parse_args().chosen or names()
    unknown = set(chosen) - set(names())
    if unknown:
        parser.error(f"no benchmark {min(unknown)}: choose from {', '.join(names())}")
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    system = f"{platform.system()} {platform.machine()}"
    print(f"Python {platform.python_version()}, {system}, {os.cpu_count()} cores", flush=True)
    failed = []
    for name in chosen:
        # A spawned process cannot find functions of `__main__`, so it is given the importable one.
        target = import_module("benchmarks.__main__").measure
        process = multiprocessing.get_context("spawn").Process(target=target, args=(name,))
        process.start()
        process.join()
        if process.exitcode:
            failed.append(name)
    print(f"\nFailed or missed a target: {', '.join(failed)}" if failed else "\nAll targets met.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
