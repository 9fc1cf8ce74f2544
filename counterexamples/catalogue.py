"""Every construction, by name."""

from dataclasses import replace

from counterexamples import beyond, lower_bounds, paper
from counterexamples.construction import Construction

CATALOGUE: dict[str, Construction] = {
    value.name: value
    for module in (paper, beyond, lower_bounds)
    for value in vars(module).values()
    if isinstance(value, Construction)
}
CATALOGUE["remark2"] = replace(
    paper.table4, name="remark2", summary="Remark 2: the same instance as table4."
)
