"""Millions of short texts, such as the lines of a file or a column, in little memory."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import chain

SEPARATOR = "\0"
"""No table holds it: decoding refuses a zero byte, and XML has no way to write one."""


class Texts:
    """A list that joins its texts into blocks. Indexing is quick in ascending order."""

    def __init__(self) -> None:
        self.blocks: list[str] = []
        self._starts = [0]
        self._open: tuple[int, list[str]] = (-1, [])

    def extend(self, texts: Sequence[str]) -> None:
        if texts:
            self.blocks.append(SEPARATOR.join(texts))
            self._starts.append(len(self) + len(texts))
            assert self.blocks[-1].count(SEPARATOR) == len(texts) - 1

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(block.split(SEPARATOR) for block in self.blocks)

    def __getitem__(self, i: int) -> str:
        block = bisect_right(self._starts, i) - 1
        if self._open[0] != block:
            self._open = block, self.blocks[block].split(SEPARATOR)
        return self._open[1][i - self._starts[block]]
