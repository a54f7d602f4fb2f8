"""Evaluate, review and batch: rules first, then the device, then the verdict."""
