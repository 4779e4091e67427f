import random
from importlib.resources import files

import pytest
from command import pentagrid

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.scenario.checks.verify import scenes, verify

NEVER = [3, 8, 9, 22, 33, 120, 121, 128, 131, 138, 139, 218, 242, 297, 299, 303, 325, 327]


def test_it_says_which_rules_its_runs_never_apply():
    out = " ".join(pentagrid("verify").out.split())
    assert "apply 334 of the 352 rules" in out
    assert ", ".join(map(str, NEVER)) in out


@pytest.mark.parametrize("number", [2, 4, 5, *random.Random(0).sample(range(6, 353), 12)])
def test_a_changed_result_is_found_unless_the_rule_never_applies(number):
    rules = paper_rules().holding(
        rule._replace(output=(rule.output + 2) % 3) if rule.number == number else rule
        for rule in paper_rules().transitions
    )
    assert any(verify(scene, rules).fault for scene in scenes()) == (number not in NEVER)


def test_a_table_that_blows_up_is_stopped(tmp_path):
    lines = [
        line.split() for line in (files("pentagrid.assets") / "rules.txt").read_text().splitlines()
    ]
    for words in lines:
        words[4:5] = ["B"] if words[0] != "1" and words[1:2] == ["W"] else words[4:5]
    (path := tmp_path / "rules.txt").write_text("\n".join(map(" ".join, lines)))
    status, out, _ = pentagrid("verify", "--rules", path)
    assert (status, "BLOWS UP" in out, "WRONG STATE" in out) == (1, True, True)
