"""`rules history` lists the versions of a ruleset."""


def test_the_history_lists_the_versions_in_order_with_their_changes(cli):
    words = cli("rules", "history", "fcc-mpe").words
    assert words.index("61 FR 41006") < words.index("78 FR 33650") < words.index("ratio <= 1")
