"""The manual's example notebook runs in a fresh kernel, and what its text says is so."""

import json
from pathlib import Path

import pytest
from jupyter_client.manager import start_new_kernel

NOTEBOOK = Path(__file__).parents[2] / "docs" / "wire-length.ipynb"
#: The three outcomes come in the order that the notebook gives, as the wire grows.
ITS_CLAIMS = """
from itertools import groupby
seen = [(one["through"], one["colour"]) for one in results.values()]
assert [outcome for outcome, _ in groupby(seen)] == list(outcomes)
assert all(one["through"] == (one["delay"] >= 0) for one in results.values())
"""


@pytest.mark.slow
def test_it_runs_and_shows_its_two_figures(tmp_path, monkeypatch):
    for name in ("JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    cells = json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    shown = []
    manager, client = start_new_kernel(startup_timeout=120)
    try:
        for source in [*sources, ITS_CLAIMS]:
            reply = client.execute_interactive(source, output_hook=shown.append, timeout=120)
            assert reply["content"]["status"] == "ok", (source, reply["content"]["evalue"])
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert sum("image/png" in one["content"].get("data", {}) for one in shown) == 2
