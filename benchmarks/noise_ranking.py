"""How often `quality` ranks real structured ions above noise, with its floor and ceiling and without. Prints a Markdown table.

usage: noise_ranking.py EXECUTABLE PEAK_TABLE...
needs: python3-numpy python3-pandas
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from processes import ROOT

STRUCTURED, NOISY, STRIP_LINES = 0.2, 0.05, 32


def scores(executable: str, table: pd.DataFrame) -> pd.DataFrame:
    """Each ion's Moran's I and quality, and as `unbounded` its quality by the same weights alone."""
    model = json.loads((ROOT / "src/MsiMonitor.Analysis/Calibration/quality-model.json").read_text())
    del model["model"]["floorSlope"]
    with tempfile.TemporaryDirectory() as folder:
        run, unbounded = Path(folder, "run.csv"), Path(folder, "model.json")
        table.to_csv(run, index=False)
        unbounded.write_text(json.dumps(model))

        def score(*options: str) -> pd.DataFrame:
            command = [executable, "score", str(run), "--json", *options, "--mz", *table.columns[2:]]
            return pd.DataFrame(json.loads(subprocess.run(command, capture_output=True, check=True).stdout))

        return score().assign(unbounded=score("--model", str(unbounded)).quality).dropna(subset=["quality"])


def compare(executable: str, name: str, table: pd.DataFrame) -> None:
    shuffled = table.copy()
    shuffled.iloc[:, 2:] = np.random.default_rng(0).permuted(table.iloc[:, 2:].to_numpy(), axis=0)
    real = scores(executable, table)
    anatomy = real[real.moranI > STRUCTURED]
    for kind, noise in ((f"ions with I under {NOISY}", real[real.moranI < NOISY]), ("ions, shuffled", scores(executable, shuffled))):
        if len(anatomy) and len(noise):
            alone, bounded = ((anatomy[score].to_numpy()[:, None] > noise[score].to_numpy()).mean() for score in ("unbounded", "quality"))
            print(f"| {name} | {len(anatomy)} | {len(noise)} {kind} | {alone:.1%} | {bounded:.1%} "
                  f"| {anatomy.quality.min():.0f} | {noise.quality.max():.0f} |")


def main(executable: str, *paths: str) -> None:
    print("| Section | Such ions | Noise | Sum alone | With the bounds | Lowest such ion | Highest noise |")
    print("|---|---:|---|---:|---:|---:|---:|")
    for path in paths:
        name, table = Path(path).name.split(".")[0], pd.read_csv(path)
        lines = np.unique(table.y)
        compare(executable, name, table)
        compare(executable, f"{name}, strip", table[table.y.isin(lines[max(0, len(lines) - STRIP_LINES) // 2 :][:STRIP_LINES])])


if __name__ == "__main__":
    main(*sys.argv[1:])
