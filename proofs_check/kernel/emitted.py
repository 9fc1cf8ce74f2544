"""Having the kernel check a file that `trsp bound` wrote."""

import re

from proofs_check.kernel.building import BuildError, built, run_lake

_STANDARD = {"propext", "Classical.choice", "Quot.sound"}


def require_accepted(text: str) -> None:
    """Raises `BuildError` unless the theorem `guarantee` holds from Lean's standard axioms."""
    folder = built("Trsp.Proofs.Rules.Guarantees", "Trsp.Proofs.Rules.Tactics")
    printed = run_lake(folder, "env", "lean", "--stdin", given=text)
    found = re.search(r"^'guarantee' depends on axioms: \[([^]]*)]", printed, re.MULTILINE)
    if not found or not set(found[1].replace(",", " ").split()) <= _STANDARD:
        raise BuildError(f"the theorem does not rest on the standard axioms alone: {printed}")
