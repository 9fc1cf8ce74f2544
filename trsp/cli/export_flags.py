"""The flags that export a placement, for `solve` and `plan`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from reference.errors import InputError
from trsp.cli.options import option
from trsp.cli.outputs import require_outputs
from trsp.files.atomic import make_folder, write_files
from trsp.files.geography import Geography, in_degrees
from trsp.files.messages import located
from trsp.report import exports, gis_layers

GEOJSON = option("FILE", "Also write the stops and trips for a map.")
CSV = option("FILE", "Also write the stops and trips as a table.")
LAYERS = option("FOLDER", "Also write the stops and the trips apart, as layers and tables.")


@dataclass(frozen=True)
class Exports:
    """Where the flags say to write. It is false if none was given."""

    geojson: Path | None
    csv: Path | None
    folder: Path | None
    tables: Sequence[str] = ()
    """The files that may go into the folder beside the layers."""

    def __bool__(self) -> bool:
        return any((self.geojson, self.csv, self.folder))

    def require_paths(self, output: Path | None, inputs: Iterable[Path], *, as_json: bool) -> None:
        """Raises `InputError` unless these and the command's own output can all be written."""
        paths = [output, self.geojson, self.csv]
        if self.folder and not self.folder.is_dir():
            if self.folder.exists():
                raise InputError(f"{self.folder}: this is a file; --layers takes a folder")
            paths.append(self.folder)
        if self.folder:
            paths += [self.folder / name for name in (*gis_layers.FILES, *self.tables)]
        require_outputs(paths, inputs, as_json=as_json, new_folder=self.folder)

    def require_geography(self, source: Path | str, geography: Geography | None) -> None:
        if self.geojson and (geography is None or geography.crs is None):
            raise InputError(
                f"--geojson needs longitudes and latitudes, and {source} has no geography that "
                "gives them: trsp import records it from a file with coordinates, and --csv "
                "needs none"
            )
        if self and geography is not None and geography.crs is not None:
            # A faulty coordinate system should end the command before it solves.
            with located(source):
                in_degrees(geography, geography.positions)

    def texts(
        self, records: Sequence[exports.Record], geography: Geography | None
    ) -> dict[Path, str]:
        found = {}
        if self.geojson and geography:
            found[self.geojson] = exports.geojson(records, geography)
        if self.csv:
            found[self.csv] = exports.spreadsheet(records, geography)
        if self.folder:
            found |= {
                self.folder / x: text for x, text in gis_layers.layers(records, geography).items()
            }
        return found

    def write(self, texts: Mapping[Path, str]) -> None:
        """All or none. A folder that was made for nothing is removed."""
        made = self.folder if self.folder and not self.folder.exists() else None
        try:
            if made:
                make_folder(made)
            write_files(texts)
        finally:
            if made and made.is_dir() and not any(made.iterdir()):
                made.rmdir()
