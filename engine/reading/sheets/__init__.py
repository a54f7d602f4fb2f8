"""Tables as labs keep them."""
