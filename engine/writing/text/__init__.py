"""Results as terminal text and CSV. A renderer computes nothing."""
