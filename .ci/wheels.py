"""Asks pip whether every dependency has wheels for each supported Python and system."""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

VERSIONS = ("3.11", "3.12", "3.13", "3.14")
SYSTEMS = {
    "Linux x86-64": [f"manylinux_2_{n}_x86_64" for n in range(17, 29)] + ["manylinux2014_x86_64"],
    "macOS arm64": ["macosx_14_0_arm64"],
    "macOS x86-64": ["macosx_14_0_x86_64"],
    "Windows x86-64": ["win_amd64"],
}


def main() -> int:
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))
    failed = False
    for version in VERSIONS:
        for system, platforms in SYSTEMS.items():
            with tempfile.TemporaryDirectory() as target:
                command = [sys.executable, "-m", "pip", "install", "--dry-run", "--quiet"]
                command += ["--only-binary=:all:", "--target", target, "--python-version", version]
                command += [f"--platform={platform}" for platform in platforms]
                command += project["project"]["dependencies"]
                result = subprocess.run(command, capture_output=True, text=True)
            print(f"Python {version}, {system}: {result.stderr if result.returncode else 'ok'}")
            failed = failed or result.returncode != 0
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
