"""`python -m trsp` is the `trsp` command."""

from trsp.cli import main

main()
