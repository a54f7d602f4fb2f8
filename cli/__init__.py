"""The command line. Each command has a thin module, whose function `command` typer calls.

The docstring of that function is the command's help text. What only one command needs is imported
inside it, so that the others start quickly.
"""
