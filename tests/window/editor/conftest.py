import pytest
from window_driver import Driver


@pytest.fixture
def edit(tmp_path):
    def begin(text="", tool="Track"):
        """A file of the user's, open in the editor, with a tool in hand."""
        path = tmp_path / "scene.toml"
        path.write_text(f"format = 1\n# my own words\n{text}")
        driver = Driver(path, (1000, 700))
        driver.do("Edit")
        driver.press(tool)
        return driver

    return begin
