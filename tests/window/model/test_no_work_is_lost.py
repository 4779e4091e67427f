"""A user does anything in any order, jobs end at any point, and two things always hold:

no edit is lost, and no file is replaced unasked.

Each edit leaves a word of its own in the text. `User` keeps, apart from the program, the words that
should be there, those that are saved, and the files that may be replaced.
"""

import errno
import os
import random
import re
import tomllib
from functools import partial
from types import FunctionType

import pytest

from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.read.loading import load_bundled
from pentagrid.scenario.storage import recovery
from pentagrid.window.model import opening
from pentagrid.window.model.jobs import Job
from pentagrid.window.model.notices import NameRequest
from pentagrid.window.model.window_model import WindowModel

TEXTS = {
    ".toml": 'format = 1\nuse = "{library}"\n[parts]\nused = "c"\n',
    ".rm": "inc X\nhalt\n",
}
LIBRARY = 'format = 1\ncircuits.c.parts.p = "{kind}"\n'


def words_in(text):
    return frozenset(re.findall(r"word\d+", text))


class User:
    def __init__(self, folder, suffix, seed):
        self.chance = random.Random(seed)
        (folder / "other").mkdir()
        self.files = [folder / f"{name}{suffix}" for name in ("a", "b", "other/c", "new")]
        self.library = folder / "library.toml"
        self.kind = "fork"
        self.library.write_text(LIBRARY.format(kind=self.kind))
        for file in self.files[:3]:
            file.write_text(
                TEXTS[suffix].format(library=os.path.relpath(self.library, file.parent))
            )
        self.disk = self.read_disk()
        self.disk_is_full = False
        self.count = 0
        self.start_window(open_scenario(str(self.files[0])))
        self.begin_document()

    def start_window(self, scenario):
        self.model = WindowModel(scenario)
        self.file = self.model.file
        self.work = []
        self.model.jobs.launch = self.work.append

    def begin_document(self):
        self.document = self.file.document
        self.path = self.document.path
        self.words = words_in(self.document.text)
        self.saved = self.words
        self.past = []
        self.future = []
        #: The files, with their texts, that the user knows of and is willing to replace.
        self.replaceable = {(self.path, self.document.text)}
        #: The files that the user has asked to save to, and the one last asked to open.
        self.targets = set()
        self.wanted = None
        self.was_opened = False
        self.gives_up_edits = False
        self.has_copy = True

    def read_disk(self):
        return {file: file.read_text() for file in self.files if file.exists()}

    def new_word(self):
        self.count += 1
        return f"word{self.count}"

    # What the user does

    def edit(self):
        word = self.new_word()
        if self.document.is_program:
            self.file.program.edit(f"# {word}\n{self.file.program.code}")
            self.file.edited()
        elif self.chance.random() < 0.5:
            old = tomllib.loads(self.document.text).get("description", "")
            self.document.describe(description=f"{old} {word}")
            self.model.show_edits()
        else:
            self.document.rewire(lambda edit: edit.draft.set(("probes", word), "used/p.in"))
            self.file.edited()
        self.past.append(self.words)
        self.future.clear()
        self.has_changed_to(self.words | {word})

    def undo(self):
        self.travel(self.document.undo, self.past, self.future)

    def redo(self):
        self.travel(self.document.redo, self.future, self.past)

    def travel(self, go, source, target):
        assert go() == bool(source)
        if source:
            is_shown_now = self.file.is_laid and self.file.is_scenario
            self.model.show_edits() if is_shown_now else self.file.edited()
            target.append(self.words)
            self.has_changed_to(source.pop())

    def has_changed_to(self, words):
        self.words = words
        self.wanted = None
        self.gives_up_edits = False
        self.has_copy = not self.disk_is_full

    def run(self):
        if self.document.is_program:
            self.file.lay_program({}, "")

    def save(self):
        self.targets.add(self.path)
        self.file.save()

    def save_as(self):
        self.file.save_as()

    def open(self):
        self.wanted = self.chance.choice(list(self.disk))
        self.was_opened = True
        self.file.open(self.wanted)

    def answer(self):
        question = self.model.notices.asked.pop(0)
        if isinstance(question, NameRequest):
            path = self.chance.choice(self.files)
            self.targets.add(path)
            question.chosen(path)
            return
        label = self.chance.choice(list(question.answers))
        if label == "Replace":
            self.replaceable.add(
                next(one for one in self.seen.items() if f"{one[0]} " in question.text)
            )
        elif label == "Save":
            self.targets.add(self.path)
        elif label == "Discard":
            self.gives_up_edits = True
        elif label == "Reload, and lose mine":
            self.gives_up_edits = True
            self.wanted = self.path
        if question.answers[label]:
            question.answers[label]()

    # What happens to the user

    def do_work(self):
        if self.work:
            self.work.pop(self.chance.randrange(len(self.work)))()

    def frame(self):
        if not self.model.notices.asked:
            self.file.watch(1.0)
        self.model.tick(0)

    def change_outside(self):
        file = self.chance.choice([self.path, *self.disk])
        file.write_text(f"# {self.new_word()}\n{file.read_text()}")
        self.disk = self.read_disk()

    def change_library(self):
        self.kind = self.chance.choice(["fork", "doubler", "selector"])
        self.library.write_text(LIBRARY.format(kind=self.kind))

    def fill_or_free_disk(self):
        self.disk_is_full = not self.disk_is_full and self.chance.random() < 0.5

    def kill_and_recover(self):
        if self.words == self.saved or not self.has_copy:
            return
        before = self.words, self.path, self.replaceable
        (copy,) = recovery.recoveries()
        self.start_window(load_bundled("doubler"))
        self.file.open(copy)
        self.finish_jobs()
        self.begin_document()
        assert (self.words, self.path) == before[:2]
        self.replaceable = before[2]
        self.saved = None

    def finish_jobs(self):
        while self.model.jobs:
            self.do_work()
            self.model.tick(0)

    # What must hold

    def act(self):
        notices = self.model.notices
        happenings = [self.do_work, self.frame] * 5
        happenings += [self.change_outside, self.change_library]
        happenings += [self.fill_or_free_disk, self.kill_and_recover]
        deeds = [self.edit] * 5 + [self.undo, self.undo, self.redo, self.run, self.run]
        deeds += [self.save, self.save, self.save_as, self.open]
        if notices.asked:  # a dialog takes all input
            deeds = [self.answer] * 8
        self.checked(self.chance.choice(happenings + deeds))

    def checked(self, action):
        asked = list(self.model.notices.asked)
        self.model.notices.attempt(action)
        for fault in self.model.notices.faults.values():
            raise fault
        if self.model.notices.asked[:1] != asked[:1]:
            self.seen = self.read_disk()  # the files of which the question tells
        self.check_disk()
        self.check_document()

    def check_disk(self):
        now = self.read_disk()
        for file, text in now.items():
            if text != self.disk.get(file):
                assert file in self.targets, "a file was written that the user did not name"
                is_free = file not in self.disk or (file, self.disk[file]) in self.replaceable
                assert is_free, "a file was replaced unasked"
                assert words_in(text) == self.words, "what was saved lacks an edit"
        if self.model.notices.message.startswith("Saved "):
            self.model.notices.say("")
            self.path = self.document.path
            assert self.path in self.targets
            assert words_in(now[self.path]) == self.words
            self.saved = self.words
            self.replaceable = {one for one in self.replaceable if one[0] != self.path}
            self.replaceable.add((self.path, now[self.path]))
        self.disk = now

    def check_document(self):
        if self.file.document is not self.document:
            assert self.words == self.saved or self.gives_up_edits, "unsaved edits were dropped"
            is_reload = self.file.path == self.path
            assert is_reload or self.file.path == self.wanted, "an overtaken file was opened"
            past = list(self.past)
            future = self.future
            if self.file.document.text != self.document.text:
                past.append(self.words)
                future = []
            # An open that the user asked for begins afresh, but a reload can be undone.
            is_undoable = is_reload and (not self.was_opened or self.file.document.can_undo)
            self.begin_document()
            if is_undoable:
                self.past = past
                self.future = future if self.document.can_redo else []
        assert words_in(self.document.text) == self.words, "an edit was lost"
        assert self.file.path == self.path
        assert self.file.unsaved or self.words == self.saved
        assert self.document.can_undo == bool(self.past), "undo was lost"

    def finish(self):
        """When all is quiet, the disc shows the latest of everything, and the work can be saved."""
        self.disk_is_full = False
        for _ in range(2):
            self.model.notices.asked.clear()
            self.checked(self.frame)
            while self.model.jobs:
                self.checked(self.do_work)
                self.checked(partial(self.model.tick, 0))
        if self.file.is_scenario:
            assert words_in(self.model.scenario.text) == self.words
            assert self.model.scenario.railway.part("used/p").kind.name == self.kind
        self.model.notices.asked.clear()
        self.file.save_as()
        last = self.library.with_name(f"last{self.document.suffix}")
        self.model.notices.asked.pop().chosen(last)
        assert words_in(open_scenario(str(last)).text) == self.words
        assert recovery.recoveries() == []


SEEDS = [
    pytest.param(seed, marks=[pytest.mark.slow] if seed >= 2 else [])
    for seed in range(int(os.environ.get("SEEDS", 20)))
]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("suffix", TEXTS)
def test_no_edit_is_lost_and_no_file_is_replaced_unasked(suffix, seed, tmp_path, monkeypatch):
    def fsync(descriptor):
        if user.disk_is_full:
            raise OSError(errno.ENOSPC, "No space left on device")

    def start(job, work, *handlers):
        function = getattr(work, "func", work)
        assert isinstance(function, FunctionType) and not function.__closure__, "live work"
        real_start(job, work, *handlers)

    real_start = Job.start
    user = User(tmp_path, suffix, seed)
    monkeypatch.setattr(os, "fsync", fsync)
    monkeypatch.setattr(Job, "start", start)
    monkeypatch.setattr(opening, "PAUSE", 0)
    for _ in range(120):
        user.act()
    user.finish()
