"""Where Pentagrid keeps what it remembers for a user: recovery files, choices and verdicts.

These are the folders that the system sets aside for that. The variable PENTAGRID_HOME names one
folder to use for them all, as a copy on a memory stick or a test would want.
"""

import os
from pathlib import Path
from typing import Literal

import platformdirs

_OF_THE_SYSTEM = {
    "state": platformdirs.user_state_path,
    "config": platformdirs.user_config_path,
    "cache": platformdirs.user_cache_path,
}


def user_folder(purpose: Literal["state", "config", "cache"]) -> Path:
    """The folder for one purpose. It may not exist yet.

    "state" is for the user's work and history, "config" for their choices, and "cache" for what
    can be worked out again.
    """
    home = os.environ.get("PENTAGRID_HOME")
    if home:
        return Path(home, purpose)
    return _OF_THE_SYSTEM[purpose]("pentagrid", appauthor=False)
