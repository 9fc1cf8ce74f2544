"""Constructions with symbolic parameters: their runs over a whole range, and their limits."""
