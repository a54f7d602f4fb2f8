"""The work behind the `rules` and `replay` commands.

Editing rules:     `copying` starts a new file, and `revising` a new revision.
Checking them:     `check` and `table_checks` find editing errors, with the inputs of `samples`.
Comparing them:    `comparing/` has diff, history and impact.
Vouching for them: `locking` pins, verifies and signs; `proof` and `approving` serve a lab's check.
Keeping a result:  `record` writes and reads a record; `replay` recomputes it, with the help of
                   `recorded_rules` and `replay_comparison`.
"""
