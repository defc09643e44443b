"""Site control: what to test, and whether the results pass."""
