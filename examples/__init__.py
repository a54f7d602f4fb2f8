"""Device files to start from. The page offers them."""
