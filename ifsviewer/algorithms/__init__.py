"""The drawing algorithms. `registry` lists them."""
