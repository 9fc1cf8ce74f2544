"""The ledger of claims, whose solvers load only when a claim is checked."""

from proofs_check.claims import Finding


def verify(*ids: str, search: bool = False) -> tuple[Finding, ...]:
    """Run the checks of the claims with these ids, such as `"thm2.upper"`, or of every claim.

    `search` adds bounded searches, which take minutes.
    Raises `InputError` for an id that the ledger does not have.
    """
    from proofs_check.ledger import verify as check

    return tuple(check(ids, search=search))
