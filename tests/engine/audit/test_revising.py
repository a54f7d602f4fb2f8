"""`rules revise` keeps the locked revision, and starts the next one with its reason."""

from support import edit


def test_an_edited_file_cannot_stand_for_its_locked_revision(cli, copy_without_examples):
    cli("rules", "lock", "my")
    edit(copy_without_examples, "f / 1500", "f / 3000")
    assert "restore it" in cli("rules", "revise", "my", "mine@1", "--reason", "x").err
    assert not (copy_without_examples.parent.parent / "superseded").exists()


def test_reasons_gather_and_nothing_else_changes(cli, copy_without_examples):
    original = copy_without_examples.read_text()
    for reason in ('One: "a" # b', "Two"):
        cli("rules", "lock", "my")
        cli("rules", "revise", "my", "mine@1", "--reason", reason)
    assert "not locked yet" in cli("rules", "revise", "my", "mine@1", "--reason", "x").err
    added = 'revision: 3\nrevisions:\n  2: "One: \\"a\\" # b"\n  3: "Two"\n'
    assert copy_without_examples.read_text() == original.replace("revision: 1\n", added)
    assert (
        copy_without_examples.parent.parent / "superseded/mine/1.r1.yaml"
    ).read_text() == original
