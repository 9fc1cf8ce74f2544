"""What is true: the paper's definitions and algorithms, in exact arithmetic."""
