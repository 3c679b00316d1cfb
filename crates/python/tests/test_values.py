"""Results as values: pickled, compared, hashed, and run on the caller's own numbers."""

import copy
import inspect
import multiprocessing
import operator
import pickle
import typing
from fractions import Fraction
from pathlib import Path

import pytest

import minchain

PRIME = 2**61 - 1
RESULTS = [
    lambda: minchain.find(191, square_cost=0.8, max_depth=8),
    lambda: minchain.find(62, modulo=66, max_temporaries=2),
    lambda: minchain.find(191, star=True),
    lambda: minchain.find(31, ops="add-sub"),
    lambda: minchain.sequence([23, 41]),
    lambda: minchain.frontier(15),
    lambda: minchain.count(29),
    lambda: minchain.bounds(191, length=11),
    lambda: minchain.table(1, 200),
]


def mul(a, b):
    return a * b % PRIME


def div(a, b):
    return a * pow(b, -1, PRIME) % PRIME


@pytest.mark.parametrize("make", RESULTS)
def test_a_result_is_a_value(make):
    result = make()
    for twin in [pickle.loads(pickle.dumps(result)), copy.copy(result), copy.deepcopy(result)]:
        assert (twin, hash(twin), repr(twin)) == (result, hash(result), repr(result))
        assert type(twin) is type(result)
    assert len({result, make(), minchain.find(7)}) == 2


def test_the_first_pickles_open():
    stored = pickle.loads((Path(__file__).parent / "results-v1.pickle").read_bytes())
    assert [each.cost for each in stored[:5]] == [each().cost for each in RESULTS[:5]]
    assert (stored[2].scope, stored[6].count, stored[8][191]) == ("star", 132, 11)


def test_workers_return_results():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(minchain.find, [15, 191]) == [minchain.find(15), minchain.find(191)]


def test_evaluate_runs_each_step_once():
    best, squared = minchain.find(12509), []
    power = best.evaluate(3, mul, lambda a: squared.append(a) or mul(a, a))
    assert (power, len(squared)) == (pow(3, 12509, PRIME), best.squarings)
    assert minchain.sequence([1, 23, 41]).evaluate(2, operator.mul) == [2, 2**23, 2**41]
    assert minchain.find(31, ops="add-sub").evaluate(3, mul, div=div) == 3**31 % PRIME
    with pytest.raises(ValueError, match="needs `div`"):
        minchain.find(31, ops="add-sub").evaluate(3, mul)
    with pytest.raises(ValueError, match="product of two exponents"):
        minchain.find(256, ops="add-mul").evaluate(3, mul)


def test_each_element_has_its_depth():
    assert minchain.verify([1, 2, 3, 4, 7]).depths == [0, 1, 2, 2, 3]


@pytest.mark.parametrize(
    ("costs", "of_one_squaring"),
    [
        ({"square_cost": 2 / 3}, 0.666666667),
        ({"square_cost": Fraction(2, 3)}, 0.666666667),
        ({"square_cost": 0.1 + 0.2}, 0.3),
        ({"square_cost": 1e-30}, 1e-9),
        ({"square_cost": 1 / 3, "mul_cost": 10**6}, 0.33333),
    ],
)
def test_a_cost_is_rounded(costs, of_one_squaring):
    assert minchain.find(2, **costs).cost == of_one_squaring


def test_a_table_holds_targets():
    table = minchain.table(100, 200)
    assert [n in table for n in (191, 11, 201, "191")] == [True, False, False, False]


def test_verify_takes_a_modulus_and_several_targets():
    best = minchain.verify([1, 2, 4, 8, 16], target=3, modulo=13)
    assert (best.target, best.exponent) == (3, 16)
    with pytest.raises(ValueError, match="not 4 modulo 13"):
        minchain.verify([1, 2, 4, 8, 16], target=4, modulo=13)
    assert minchain.verify([1, 2, 3, 5, 7], target=[5, 7]).targets == [5, 7]


def test_split_code_names_its_targets():
    scope = {}
    exec(minchain.sequence([23, 41]).code(split={"high": 41, "low": 23}), scope)
    powers = [scope[name](2, operator.mul, lambda a: a * a) for name in ("high", "low")]
    assert powers == [2**41, 2**23]


def test_every_function_has_type_hints():
    functions = [each for each in vars(minchain).values() if inspect.isfunction(each)]
    for each in [*functions, minchain.Settings, minchain.Table, minchain.Table.items]:
        if each.__module__.startswith("minchain"):
            assert typing.get_type_hints(each)


def test_the_settings_are_the_options_of_the_library():
    own = {"threads", "checkpoint", "progress"}
    assert set(typing.get_type_hints(minchain.Settings)) == {*minchain._native.OPTIONS, *own}


def test_given_powers_are_evaluated_from_the_callers_values():
    best = minchain.verify([1, 15, 255, 270], given={15: 4, 255: 8})
    assert (best.given, best.given_depths, best.depths) == ([15, 255], [4, 8], [0, 4, 8, 9])
    for given in ([2**15, 2**255], {255: 2**255, 15: 2**15}):
        assert best.evaluate(2, operator.mul, given=given) == 2**270
    assert pickle.loads(pickle.dumps(best)) == best


def test_a_lucas_chain_gives_a_lucas_sequence():
    best = minchain.verify([1, 2, 3, 5, 7], ops="lucas")
    assert best.steps[-1] == {"op": "add", "left": 3, "right": 1, "difference": 2}
    assert best.evaluate(3, lambda a, b, difference: a * b - difference, lambda a: a * a - 2) == 843
    assert pickle.loads(pickle.dumps(best)) == best
