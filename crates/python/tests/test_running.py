"""Threads, signals, forks and checkpoints. No test measures time: a fault shows as a hang."""

import multiprocessing
import os
import shutil
import signal
import threading
import time
from pathlib import Path

import pytest

import minchain

# No search proves the length of this target while a test waits.
HARD = 0xD3B5A96E4F1C87D3
SAMPLES = Path(__file__).parents[2] / "cli/tests/checkpoints-1"


@pytest.mark.parametrize(
    "search",
    [
        lambda: minchain.find(HARD, exact=True),
        lambda: minchain.find(2**255 - 21, time_limit=3600),
        lambda: minchain.count(HARD),
        lambda: minchain.table(1, 2**28),
        lambda: next(minchain.all_chains(HARD)),
    ],
)
def test_other_threads_run_and_ctrl_c_stops_a_search(search):
    def interrupt():
        minchain.find(1176431)
        os.kill(os.getpid(), signal.SIGINT)

    # A shell's background jobs start with SIGINT ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread gets no turn unless the search lets go of the GIL.
    threading.Timer(0.1, interrupt).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        search()
    if best := getattr(caught.value, "best", None):
        assert best.stop == "interrupted"
    assert minchain.find(196591).length == 23


@pytest.mark.parametrize(
    ("search", "kind"), [(minchain.find, minchain.Solution), (minchain.frontier, minchain.Frontier)]
)
def test_progress_comes_to_the_caller_who_can_stop_the_search(search, kind):
    def progress(news):
        assert threading.current_thread() is threading.main_thread()
        assert isinstance(news, minchain.Progress)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        search(HARD, exact=True, progress=progress)
    assert type(caught.value.best) is kind
    assert str(HARD) in repr(caught.value.best)


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="counts Linux's threads")
@pytest.mark.parametrize(("target", "taken"), [(HARD, 0), (15126, 1)])
def test_a_dropped_iterator_ends_its_threads(target, taken):
    before = set(os.listdir("/proc/self/task"))
    chains = minchain.all_chains(target)
    for _ in range(taken):
        next(chains)
    started = set(os.listdir("/proc/self/task")) - before
    assert started
    del chains
    while started & set(os.listdir("/proc/self/task")):
        time.sleep(0.01)


def length(target):
    return minchain.find(target).length


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_worker_can_search():
    targets = [12509, 65131, 196591]
    assert [length(target) for target in targets] == [17, 21, 23]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(length, targets) == [17, 21, 23]


def test_the_chain_does_not_depend_on_the_threads():
    assert minchain.find(1176431, threads=1) == minchain.find(1176431, threads=3)


def test_a_checkpoint_resumes_and_serves_one_request(tmp_path):
    assert minchain.count(12509, checkpoint=tmp_path, time_limit=0).stop == "time-limit"
    assert minchain.count(12509, checkpoint=tmp_path).count == 28
    with pytest.raises(ValueError, match="belongs to another request"):
        minchain.count(191, checkpoint=tmp_path)
    next(tmp_path.glob("done-*")).write_bytes(b"damaged")
    with pytest.warns(UserWarning, match="is damaged"):
        assert minchain.count(12509, checkpoint=str(tmp_path)).count == 28


def test_the_command_lines_checkpoints_open(tmp_path):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    assert minchain.find(3020, square_cost=2, checkpoint=tmp_path / "samples/costs").cost == 18
    assert minchain.table(1, 3000, checkpoint=tmp_path / "samples/table")[191] == 11
