"""Sharing work among threads."""

import threading

import pytest

from ifsviewer.engine.runtime.threads import share_freely


def test_a_long_task_leaves_all_the_others_to_the_free_worker():
    done, last = [], threading.Event()
    tasks = [lambda worker: done.append((last.wait(30), worker))]
    tasks += [lambda worker, n=n: done.append((n, worker)) for n in range(20)]
    share_freely([*tasks, lambda _: last.set()], 2)
    *short, (released, busy) = done
    assert released
    assert short == [(n, 1 - busy) for n in range(20)]


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_a_failure_reaches_the_caller(workers):
    with pytest.raises(ZeroDivisionError):
        share_freely([abs, abs, lambda _: 1 / 0, abs], workers)
