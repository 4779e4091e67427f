"""The paper's construction with many registers, as whole commands from start to exit."""

import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.report import Figure, peak_megabytes


def run() -> Iterator[Figure]:
    for count in (20, 50):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "registers.rm")
            path.write_text("".join(f"inc R{k}\n" for k in range(count)), encoding="utf-8")
            words = "compute", str(path), "--construction", "paper", "--json"
            start = time.perf_counter()
            done = subprocess.run(
                [sys.executable, "-m", "pentagrid", *words], capture_output=True, check=True
            )
            seconds = time.perf_counter() - start
        if list(json.loads(done.stdout)["registers"].values()) != [1] * count:
            raise RuntimeError(f"{count} registers gave {done.stdout!r}")
        peak = peak_megabytes(resource.getrusage(resource.RUSAGE_CHILDREN))
        yield Figure(f"1 is added to each of {count} registers", seconds, "s", at_most=30)
        yield Figure("its peak memory", peak, "MB", at_most=1000)
