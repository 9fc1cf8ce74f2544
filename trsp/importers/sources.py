"""Finding one table of each kind among the files and folders that a user names."""

import os
from collections.abc import Iterable, Sequence

from reference.errors import InputError
from trsp.files.messages import some
from trsp.files.text import FilePath
from trsp.importers.tables import Layout, NoHeaderError, Table, TableOptions, read_table

TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx")


def find_tables(
    sources: Iterable[FilePath], layouts: Sequence[Layout], options: TableOptions | None = None
) -> tuple[list[Table], list[str]]:
    """One table for each layout, in their order, and a note on each file that was passed over."""
    tables: list[Table] = []
    notes: list[str] = []
    names = [os.fspath(source) for source in sources]
    for name in names:
        if not os.path.isdir(name):
            tables.append(read_table(name, layouts, options))
            continue
        for file in folder_files(name, TABLE_SUFFIXES):
            try:
                tables.append(read_table(file, layouts, options))
            except NoHeaderError:
                notes.append(f"{file}: passed over, as it has no known header")
    return [_only(layout, tables, names) for layout in layouts], notes


def folder_files(folder: str, suffixes: tuple[str, ...]) -> list[str]:
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise InputError(f"{folder}: cannot read it: {error.strerror}") from None
    # Editors and operating systems leave hidden companions beside a file.
    visible = (name for name in names if not name.startswith((".", "~$")))
    paths = (os.path.join(folder, n) for n in visible if n.lower().endswith(suffixes))
    return [path for path in paths if os.path.isfile(path)]


def _only(layout: Layout, tables: Sequence[Table], sources: Sequence[str]) -> Table:
    found = [table for table in tables if table.layout == layout]
    if len(found) > 1:
        raise InputError(
            f"there are {len(found)} {layout.name} tables ({some([t.file for t in found])}): "
            "name the files of one network"
        )
    if not found:
        columns = ", ".join(names[0] for names in layout.columns.values())
        seen = "".join(f"; {table.file} is a {table.layout.name} table" for table in tables[:3])
        raise InputError(
            f"{some(sources) or 'no sources'}: found no {layout.name} table, "
            f"whose header has: {columns}{seen}"
        )
    return found[0]
