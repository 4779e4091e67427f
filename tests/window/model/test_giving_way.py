"""Background work stops when it is cancelled, and waits for a frame that is overdue."""

from threading import Event, Thread

from pentagrid import cancellation
from pentagrid.cancellation import cancelled_by, stop_if_cancelled, urgent_after
from pentagrid.scenario.read.loading import load_bundled
from pentagrid.scenario.run import ScenarioRun


def start_work(went_on):
    def work():
        with cancelled_by(Event()):
            stop_if_cancelled()
            went_on.set()

    Thread(target=work, daemon=True).start()


def test_work_waits_only_for_what_is_overdue(monkeypatch):
    monkeypatch.setattr(cancellation, "_LONGEST_PAUSE", 600)
    early, late = Event(), Event()
    with urgent_after(600):
        start_work(early)
        assert early.wait(60)
    with urgent_after(-1):
        start_work(late)
        assert not late.wait(0.05)
    assert late.wait(60)


def test_a_run_that_is_cancelled_takes_no_more_steps():
    run = ScenarioRun(load_bundled("fork"))
    unwanted = Event()
    unwanted.set()
    with cancelled_by(unwanted):
        run.advance(5)
    assert run.step == 0
