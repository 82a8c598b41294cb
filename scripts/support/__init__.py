"""The modules of `scripts/corpus` and `scripts/bench`."""
