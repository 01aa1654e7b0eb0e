"""The checks on public runs from other labs, with default settings: as they were measured, and with a fault laid over them.

usage: survey.py PATH/TO/msi-monitor PATH/TO/data/survey [design|held-out]
needs: python3-numpy python3-pandas
"""
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

# These were set aside while the checks were designed and their defaults chosen.
HELD_OUT = {"atlas-01", "atlas-08", "atlas-19", "atlas-27", "desi-lung-sphingolipids", "icp-prostate-c1a"}
ONSETS = (0.3, 0.55)

Gains = Callable[[np.ndarray], np.ndarray]


def faults(bands: np.ndarray) -> dict[str, tuple[str, int, Gains]]:
    """For each fault: its check, how many lines that has to name it, and the gain of each line since the onset."""
    return {
        "A stopped laser, within 2 lines": ("dropout", 2, lambda line: 0.0 * line),
        "A step to 30%, within 5 lines": ("signal-loss", 5, lambda line: np.full(len(line), 0.3)),
        "A fade to 20% over 20 lines, within 24": ("signal-loss", 24, lambda line: 0.2 ** np.minimum((line + 1) / 20, 1)),
        "A decay to 20% over 100 lines, within 110": ("signal-loss", 110, lambda line: 0.2 ** np.minimum((line + 1) / 100, 1)),
        "The banded lung's gains, within 60 lines": ("stripes", 60, lambda line: bands[line % len(bands)]),
    }


def check(executable: str, table: pd.DataFrame) -> dict:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "run.csv"
        table.to_csv(path, index=False, float_format="%.6g")
        return json.loads(subprocess.run([executable, "check", path, "--json"], capture_output=True, text=True).stdout)


def is_named(executable: str, table: pd.DataFrame, onset: float, name: str, deadline: int, gains: Gains) -> bool:
    """The run is cut off at the deadline, so that an alert cannot draw on later lines."""
    line = (table.y - table.y.min()).to_numpy()
    since = line - int(onset * line.max())
    faulty = table[since < deadline].astype({ion: float for ion in table.columns[2:]})
    since = since[since < deadline]
    faulty.loc[since >= 0, table.columns[2:]] *= gains(since[since >= 0])[:, None]
    alerts = check(executable, faulty)["alerts"]
    return any(alert["check"] == name and alert["raisedAtSpectrum"] > (since < 0).sum() for alert in alerts)


def measure(executable: str, survey: Path, runs: dict[str, dict]) -> dict[str, list[tuple[str, bool]]]:
    """For each row of the table, whether it held in each trial."""
    rows: dict[str, list[tuple[str, bool]]] = {}
    bands, rng = np.loadtxt(survey / "lung-line-gains.csv"), np.random.default_rng(1)
    for run, facts in runs.items():
        table = pd.read_csv(survey / f"{run}.csv.gz")
        result = check(executable, table)
        if facts["shows"]:
            rows.setdefault("Real faults named", []).append((run, any(alert["check"] in facts["shows"] for alert in result["alerts"])))
            continue
        upside_down = check(executable, table.assign(y=-table.y).sort_values(["y", "x"]))
        rows.setdefault("Healthy stagings without an alert", []).extend(
            [(run, not result["alerts"]), (f"{run} upside down", not upside_down["alerts"])])
        error = abs(result["overall"]["tissueShare"] - facts["tissueShare"])
        rows.setdefault("The tissue's share within 0.15", []).append((run, error <= 0.15))
        for onset in ONSETS:
            for row, fault in faults(np.roll(bands, rng.integers(len(bands)))).items():
                rows.setdefault(row, []).append((f"{run} at {onset}", is_named(executable, table, onset, *fault)))
    return rows


def main(executable: str, survey: str, *groups: str) -> None:
    runs = json.loads((Path(survey) / "survey.json").read_text())
    for group in groups or ("held-out", "design"):
        chosen = {run: facts for run, facts in runs.items() if (run in HELD_OUT) == (group == "held-out")}
        print(f"\n| {len(chosen)} runs, {group} | Held in | Not in |\n|---|---|---|")
        for row, trials in measure(executable, Path(survey), chosen).items():
            failed = [name for name, held in trials if not held]
            print(f"| {row} | {len(trials) - len(failed)} of {len(trials)} | {', '.join(failed)} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
