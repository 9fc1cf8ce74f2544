"""What holds: the ledger of claims, and the checks behind it."""
