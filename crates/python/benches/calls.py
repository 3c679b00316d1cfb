"""Times 10,000 calls of `find` beside the command line on the same list: `calls.py MINCHAIN`."""

import random
import statistics
import subprocess
import sys
import time

import minchain

CALLS = 10_000
RUNS = 5


def in_python(targets: list[int]) -> float:
    start = time.perf_counter()
    for target in targets:
        minchain.find(target)
    return time.perf_counter() - start


def on_the_command_line(binary: str, targets: list[int]) -> float:
    command = [binary, "find", "--input", "-", "--format", "json"]
    listing = "\n".join(map(str, targets)).encode()
    start = time.perf_counter()
    subprocess.run(command, input=listing, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main(binary: str) -> None:
    lists = {
        "1 to 10,000": list(range(1, CALLS + 1)),
        "random, below 2^10": random.Random(0).choices(range(1, 2**10), k=CALLS),
    }
    for name, targets in lists.items():
        runs = [(in_python(targets), on_the_command_line(binary, targets)) for _ in range(RUNS)]
        ours, theirs = map(statistics.median, zip(*runs, strict=True))
        print(f"{name}: Python {ours:.3f} s, command line {theirs:.3f} s, {ours / theirs:.2f}x")


if __name__ == "__main__":
    main(sys.argv[1])
