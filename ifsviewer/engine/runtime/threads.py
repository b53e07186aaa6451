"""Spreading batches of kernel work over threads."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Batch = TypeVar("Batch")
Result = TypeVar("Result")


def share_out(work: Callable[[int, Batch], None], batches: Sequence[Batch], workers: int) -> None:
    """Call `work(worker, batch)` for every batch. Turns are fixed, so sums are repeatable."""

    def take_turns(worker: int) -> None:
        for batch in batches[worker::workers]:
            work(worker, batch)

    if min(workers, len(batches)) <= 1:
        take_turns(0)
        return
    with ThreadPoolExecutor(workers - 1, "ifsviewer-kernel") as pool:
        others = [pool.submit(take_turns, worker) for worker in range(1, workers)]
        take_turns(0)
        for other in others:
            other.result()


def share_freely(tasks: Sequence[Callable[[int], None]], workers: int) -> None:
    """Call each task with the next free worker.

    For sums that are exact in any order, of tasks that do the same whatever a worker did before.
    """
    waiting = deque(tasks)

    def take_any(worker: int, _turn: int) -> None:
        while True:
            try:
                task = waiting.popleft()
            except IndexError:
                return
            task(worker)

    share_out(take_any, range(min(workers, len(tasks))), min(workers, len(tasks)))


def side_by_side(
    work: Callable[[Batch], Result], batches: Sequence[Batch], workers: int
) -> list[Result]:
    """`work(batch)` for every batch, in their order."""
    results: dict[int, Result] = {}

    def keep(_worker: int, index: int) -> None:
        results[index] = work(batches[index])

    share_out(keep, range(len(batches)), workers)
    return [results[index] for index in range(len(batches))]
