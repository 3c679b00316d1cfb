"""Bad input raises ValueError, which names keywords and not flags."""

import itertools
import re

import pytest

import minchain


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: minchain.find(0), "zero has no chain"),
        (lambda: minchain.find(-5), "-5"),
        (lambda: minchain.find("2^"), "2^"),
        (lambda: minchain.find(2**100000), "65536 bits"),
        (lambda: minchain.find(1.5), "not float"),
        (lambda: minchain.find(None), "not NoneType"),
        (lambda: minchain.find(2**70, exact=True), "below 2^64"),
        (lambda: minchain.find(191, alpha=5), "alpha does not apply here"),
        (lambda: minchain.find(191, max_depth=3), "least possible depth is 8"),
        (lambda: minchain.find(191, max_depth=-1), "at least 0"),
        (lambda: minchain.find(191, mul_cost=0), "greater than zero"),
        (lambda: minchain.find(191, square_cost=float("nan")), "decimal number"),
        (lambda: minchain.find(191, time_limit=-1), "cannot be negative"),
        (lambda: minchain.find(191, threads=0), "not in 1..=4096"),
        (lambda: minchain.find(191, ops="sub"), "add, add-sub, add-mul"),
        (lambda: minchain.find(191, depth=3), "no setting `depth`"),
        (lambda: minchain.find(191).code("cobol"), "possible values"),
        (lambda: minchain.find(191).code("c", name="f(); g"), "f(); g"),
        (lambda: minchain.sequence([]), "target"),
        (lambda: minchain.sequence(b"12"), "not bytes"),
        (lambda: minchain.sequence("1..2^40"), "limit"),
        (lambda: minchain.count(2**64), "below 2^64"),
        (lambda: minchain.all_chains(29, square_cost=2), "does not apply"),
        (lambda: minchain.all_chains(29, checkpoint="run"), "does not apply"),
        (lambda: minchain.table(5, 4), "5..4"),
        (lambda: minchain.table(1, 2**60), "MiB"),
        (lambda: minchain.verify([1, 2, 4, 7]), "step 3: 7 is not the sum"),
        (lambda: minchain.verify([1, 2, 4, 8, 7]), 'ops="add-sub" allows'),
        (lambda: minchain.find(191, given={15: -1}), "a depth in given"),
        (lambda: minchain.find(191, given=itertools.count(1)), "at most 4096"),
        (lambda: minchain.find(191, progress=1), "a function, not int"),
        (lambda: minchain.verify([1, 2, 4], target=5), "5"),
        (lambda: minchain.verify([1, 2, 4], max_depth=1), "depth 2"),
        (lambda: minchain.verify(itertools.count(1)), "1000000"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=re.escape(message)) as caught:
        call()
    assert " --" not in f" {caught.value}"
