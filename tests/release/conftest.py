import pytest

from tests.release.running import copy_stored, write_inputs


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A working folder with a copy of the stored files, since resuming may write to them."""
    copy_stored(tmp_path)
    monkeypatch.chdir(tmp_path)
    write_inputs()
    return tmp_path
