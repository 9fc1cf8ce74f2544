"""Testing another implementation against the reference."""
