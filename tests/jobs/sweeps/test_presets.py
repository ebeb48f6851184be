import json
from pathlib import Path

from ge_export.jobs.sweeps.batch import batch
from ge_export.spec.presets import PRESETS

ROOT = Path(__file__).parents[3]


def test_the_command_lists_every_preset(cli):
    assert json.loads(cli("presets", "--json")[1])["presets"] == [vars(preset) for preset in PRESETS]
    blocks = cli("presets")[1].split("\n\n")
    for preset in PRESETS:
        line = [preset.name, f"GF({preset.field})", preset.shape]
        (block,) = (block for block in blocks if line in (each.split()[:3] for each in block.splitlines()))
        assert preset.matrix in block
        assert preset.source in block


def test_the_shipped_sweep_and_its_page_cover_every_preset(tmp_path):
    report = batch(ROOT / "scripts/presets.toml", tmp_path, dry_run=True)
    assert report.ok
    for construction in ("panels", "systolic-add"):
        named = " ".join(row["preset"] for row in report.rows if row["construction"] == construction)
        assert sorted(named.split()) == sorted(preset.name for preset in PRESETS)
    page = (ROOT / "docs/reference/presets.md").read_text(encoding="utf-8")
    assert all(f"| `{preset.name}` | GF({preset.field}) | {preset.shape} |" in page for preset in PRESETS)


def test_the_sweep_of_attacks_and_their_page_cover_every_preset_that_has_one(tmp_path):
    report = batch(ROOT / "scripts/attacks.toml", tmp_path, dry_run=True)
    attacked = {preset.name for preset in PRESETS if preset.weight or preset.matrices}
    assert report.ok and {row["preset"] for row in report.rows if row["oracle"] != "rank"} == attacked
    page = (ROOT / "docs/guide/attacks.md").read_text(encoding="utf-8")
    assert all(f"| `{name}` |" in page for name in attacked)
