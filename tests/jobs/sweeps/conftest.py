import csv

import pytest

from ge_export.jobs.sweeps.tasks import source_hash


class Sweep:
    """A sweep file and its output folder."""

    def __init__(self, root, cli):
        self.path, self.out, self._cli = root / "sweep.toml", root / "out", cli

    def write(self, *tables):
        self.path.write_text("".join(f"[[sweep]]\n{table.replace('; ', chr(10))}\n" for table in tables))
        return self

    def run(self, *options):
        return self._cli("batch", self.path, "-o", self.out, *options)

    def rows(self):
        with (self.out / "results.csv").open(encoding="utf-8", newline="") as stream:
            return list(csv.DictReader(stream))

    def _files(self):
        return {str(path.relative_to(self.out)): path for path in self.out.rglob("*") if path.is_file()}

    def contents(self):
        return {name: path.read_bytes() for name, path in self._files().items() if name[0] != "."}

    def stamps(self):
        """Any rewrite changes a file's stamp."""
        return {name: (path.stat().st_ino, path.stat().st_mtime_ns) for name, path in self._files().items()}


@pytest.fixture
def sweep(tmp_path, cli):
    source_hash.cache_clear()  # So that this process agrees with new ones, if the source was just edited.
    return Sweep(tmp_path, cli)
