"""The commands under `rfcomply rules`."""
