"""Names for the points of an instance."""

from trsp.files.schema import MAX_NAME_LENGTH
from trsp.importers.projection import Position


class Places:
    """One name for each label at each position. Points without a label are p1, p2 and so on."""

    def __init__(self) -> None:
        self.positions: dict[str, Position] = {}
        self._names: dict[tuple[str, Position], str] = {}
        self._endpoints: dict[Position, str] = {}
        self._counts: dict[str, int] = {}

    def endpoint(self, label: str, position: Position) -> str:
        """The one endpoint at a position, whose first label counts however later rows spell it."""
        if position not in self._endpoints:
            self._endpoints[position] = self.name(label, position)
        return self._endpoints[position]

    def name(self, label: str, position: Position) -> str:
        label = " ".join(label.split())[: MAX_NAME_LENGTH - 20]
        if (label, position) not in self._names:
            self._names[label, position] = self.add(label, position)
        return self._names[label, position]

    def add(self, label: str, position: Position) -> str:
        """A new point, numbered if its label is taken."""
        while True:
            n = self._counts[label] = self._counts.get(label, 0) + 1
            name = f"p{n}" if not label else label if n == 1 else f"{label} ({n})"
            if name not in self.positions:
                self.positions[name] = position
                return name
