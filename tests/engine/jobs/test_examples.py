"""A rule file whose worked examples are not reproduced gives a caution."""

from pathlib import Path

from support import EXAMPLES, edit


def test_a_file_that_fails_its_examples_is_a_caution(cli):
    cli("rules", "new", "mine@1", "--from", "fcc-mpe", "-o", "my")
    options = (EXAMPLES / "gateway.yaml", "--ruleset", "mine", "--rules", "my", "--strict")
    assert cli("evaluate", *options).code == 0
    edit(Path("my/mine/1.yaml"), "s_limit: 0.2,", "s_limit: 2.0,")
    done = cli("evaluate", *options, "--format", "json", "--record", "r.json")
    assert (done.code, "example-fails" in done.out) == (3, True)
    assert (done.json["verdict"], done.json["strict_verdict"]) == ("pass", "inconclusive")
    assert "REPRODUCED: inconclusive under --strict" in cli("replay", "r.json").out
