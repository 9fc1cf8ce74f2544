"""Counterexample search with Z3. It starts from nothing, and reads no stored construction."""
