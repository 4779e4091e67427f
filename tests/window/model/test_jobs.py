"""The rule of jobs: the latest wins, and one that is overtaken stops and is never heard of."""

from functools import partial
from threading import Event

import pytest

from pentagrid.cancellation import stop_if_cancelled
from pentagrid.window.model.jobs import Job, Jobs, report


def hand_over(jobs):
    for call in jobs.finished():
        call()


@pytest.mark.parametrize("first", [partial(int, "1"), partial(int, "not a number")])
def test_work_that_has_ended_but_is_overtaken_is_not_heard_of(first):
    jobs = Jobs(launch=lambda run: run())
    job = Job(jobs)
    heard = []
    job.start(first, heard.append, heard.append)
    job.start(partial(int, "2"), heard.append)
    assert (job.busy, len(jobs)) == (True, 1)
    hand_over(jobs)
    assert (heard, job.busy, len(jobs)) == ([2], False, 0)


def test_an_error_is_raised_where_results_are_handed_over():
    jobs = Jobs(launch=lambda run: run())
    Job(jobs).start(partial(int, "x"), print)
    with pytest.raises(ValueError, match="'x'"):
        hand_over(jobs)
    assert not jobs


def test_cancelled_work_stops():
    begun, stopped = Event(), Event()

    def search():
        report("searching")
        begun.set()
        try:
            while not stopped.wait(0.001):
                stop_if_cancelled()
        finally:
            stopped.set()

    job = Job(Jobs())
    job.start(search, print)
    assert begun.wait(20)
    assert job.progress == "searching"
    job.cancel()
    assert stopped.wait(20)
