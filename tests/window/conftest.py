import pytest
from window_driver import TEXT


@pytest.fixture(autouse=True)
def private_folders(tmp_path, tmp_path_factory, monkeypatch):
    """Screenshots and recovery files stay out of the checkout and of the user's home."""
    monkeypatch.chdir(tmp_path)
    # With a new home, each export would otherwise list the system's fonts again.
    monkeypatch.setenv("MPLCONFIGDIR", str(tmp_path_factory.getbasetemp() / "matplotlib"))
    home = tmp_path_factory.mktemp("home")
    for name in ("HOME", "XDG_STATE_HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "TMPDIR"):
        monkeypatch.setenv(name, str(home))
    for name in ("PENTAGRID_HOME", "TMP", "TEMP"):
        monkeypatch.setenv(name, str(home))
    monkeypatch.setattr("tempfile.tempdir", str(home))


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "mön fichier.toml"
    path.write_text(TEXT, encoding="utf-8")
    return path
