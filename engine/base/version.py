"""The version of the installed package."""


def version() -> str:
    from importlib import metadata

    return metadata.version("rfcomply")
