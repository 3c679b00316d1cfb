"""What each function gives, against published values and the results' own consistency."""

import doctest
import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import minchain

ROOT = Path(__file__).parents[3]


def test_the_docstrings():
    result = doctest.testmod(minchain)
    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/guide-depth.md"])
def test_the_manual(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = (ROOT / page).read_text(encoding="utf-8").split("```pycon\n")[1:]
    examples = "\n".join(block.split("```")[0] for block in blocks)
    test = doctest.DocTestParser().get_doctest(examples, {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize(
    "result",
    [
        lambda: minchain.find(2**70 + 1, square_cost=0.8),
        lambda: minchain.find(62, modulo=66),
        lambda: minchain.find(31, ops="add-sub"),
        lambda: minchain.find(281, ops="add-mul"),
        lambda: minchain.find(12509, max_temporaries=3),
        lambda: minchain.sequence([23, 41, 67]),
        lambda: minchain.frontier(127)[0],
    ],
)
def test_the_attributes_are_the_json_fields(result):
    best = result()
    for field, value in json.loads(best.code("json")).items():
        if field == "version":
            continue
        if field in ("target", "exponent", "modulus"):
            value = int(value)
        elif field in ("targets", "chain", "given", "exponents"):
            value = [int(each) for each in value]
        assert getattr(best, field) == value, field
        assert type(getattr(best, field)) is type(value), field


def test_every_kind_of_target():
    class Sage:
        def __index__(self):
            return 191

    for target in [np.uint8(191), np.int64(191), Sage(), "191", "0xbf", "2^7 + 63"]:
        assert minchain.find(target) == minchain.find(191)
    assert minchain.sequence(np.array([41, 23])).targets == [23, 41]
    assert minchain.sequence(["3..5", 9]).targets == [3, 4, 5, 9]


def test_text_that_may_mean_another_number_warns():
    with pytest.warns(UserWarning, match="0x010001"):
        assert minchain.find("010001").target == 10001


def test_an_integer_beyond_pythons_limit_on_digits():
    best = minchain.find(2**16000)
    assert (best.target, best.length) == (2**16000, 16000)
    assert len(repr(best)) < 300


def test_generated_code_computes_the_power():
    scope = {}
    exec(minchain.find(12509).code("python", name="raised"), scope)
    modulus = 2**61 - 1
    power = scope["raised"](3, lambda a, b: a * b % modulus, lambda a: a * a % modulus)
    assert power == pow(3, 12509, modulus)
    assert minchain.find(15).code(template="{{ length }}").strip() == "5"


def test_a_table_is_indexed_by_n_and_shares_its_bytes():
    table = minchain.table(100, 1000)
    assert (table[191], table[np.int16(382)], len(table), table.last) == (11, 11, 901, 1000)
    assert next(table.items()) == (100, 8)
    array = np.asarray(table)
    assert (array.dtype, array[191 - 100], array.tolist()) == (np.uint8, 11, list(table))
    assert np.shares_memory(array, np.frombuffer(table.lengths, dtype=np.uint8))
    for outside in (99, 1001, -1):
        with pytest.raises(IndexError, match="100 to 1000"):
            table[outside]


def test_a_summary_gives_the_least_targets_of_oeis_a003064():
    classes = minchain.table("1..2^8").summary()["lengths"]
    assert [each["least"] for each in classes] == [1, 2, 3, 5, 7, 11, 19, 29, 47, 71, 127, 191]


def test_a_time_limit_never_passes_for_a_whole_answer():
    table = minchain.table(1, 2**22, time_limit=0)
    assert (table.stop, table[2**22 - 1]) == ("time-limit", None)
    assert "at least" in repr(minchain.count(4169527, time_limit=0))
    with pytest.raises(TimeoutError):
        list(minchain.all_chains(4169527, time_limit=0))


def test_all_chains_are_those_that_are_counted():
    chains = {tuple(each.chain) for each in minchain.all_chains(29)}
    assert len(chains) == minchain.count(29).count == 132


def test_verify_takes_every_form(tmp_path):
    best = minchain.find(191)
    path = tmp_path / "chain.acc"
    path.write_text(best.code("acc"))
    for chain in [best, best.chain, iter(best.chain), best.code("acc"), path, path.read_bytes()]:
        assert minchain.verify(chain, target=191).optimal
        assert minchain.find(191, start=best).length == 11
    assert not minchain.verify([1, 2, 3, 4]).optimal


def test_results_draw_themselves():
    for result in [minchain.find(191), minchain.frontier(127), minchain.table(1, 500)]:
        assert ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg")
