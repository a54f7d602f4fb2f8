"""The bundled rule files: a folder per ruleset, a file per version."""
