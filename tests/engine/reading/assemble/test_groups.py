"""The rows of a table are summed as its Simultaneous column says, or else all together."""

from made_tables import HEAD


def test_a_row_marked_all_is_in_each_numbered_group(judge_csv):
    result = judge_csv(
        f"{HEAD},Simultaneous\nA,2450,29,6,20,All\nB,2450,29,6,20,2\nC,2450,0,0,20,2\n"
    )
    assert result.verdict == "fail"


def test_a_failing_sum_says_how_to_group(judge_csv):
    (group,) = judge_csv(f"{HEAD}\nA,2450,30,6,20\nB,2450,30,6,20\n").evaluations[0].groups
    assert (group.verdict, "Radio column" in group.reason) == ("fail", True)
