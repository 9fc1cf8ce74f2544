"""Print cvc5's answer to each SMT-LIB file in a folder, as JSON. It is not told what to expect."""

import json
import sys
from pathlib import Path

from proofs_check.prover.confirming import second_answer as answer

ALGEBRA = {"nl-cov": "true", "nl-ext": "none"}
FINITE = {"finite-model-find": "true"}


def decide(file):
    lines = file.read_text(encoding="utf-8").splitlines()
    text = "\n".join(line for line in lines if ":status" not in line and not line.startswith(";"))
    # On whole numbers, the algebraic procedure can ignore its time limit.
    ways = [FINITE, {}] if " Int" in text else [ALGEBRA, FINITE, {}, {"enum-inst": "true"}]
    tries = [way | {"tlimit-per": limit} for limit in ("1500", "20000") for way in ways]
    if not any(word in text for word in (" Int", "forall", "exists")):
        tries.insert(0, ALGEBRA | {"tlimit-per": "120000"})
    return next((x for options in tries if (x := answer(text, options)) != "unknown"), "unknown")


if __name__ == "__main__":
    print(json.dumps({file.name: decide(file) for file in Path(sys.argv[1]).iterdir()}))
