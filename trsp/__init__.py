"""Fair transit stop placement, in exact arithmetic."""
