"""The exit codes that every command shares. Success is 0."""

CHECK_FAILED = 1
BAD_INPUT = 2
UNDECIDED = 3
INTERRUPTED = 130
"""What a shell reports after Ctrl-C."""
CLOSED_PIPE = 141
"""What a shell reports for a program whose reader has gone."""
