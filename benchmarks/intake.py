"""Times `info`, `check` and `report` on large generated runs, beside sha1sum on the same files. Whole processes, files in the page cache.

usage: run_all.py intake
needs: time, and 4 GB in the temporary folder
"""
import subprocess
import sys
import tempfile
from pathlib import Path

from processes import HEADER, IN_DOTNET, measured

# Width, height, peaks, and the points of a profile or 0.
RUNS = {"131,200 centroid spectra of 1,000 peaks": (400, 328, 1_000, 0), "10,000 profiles of 30,000 points": (100, 100, 300, 30_000)}


def main(product: str) -> None:
    for title, sizes in RUNS.items():
        with tempfile.TemporaryDirectory() as name:
            run = Path(name) / "run.imzML"
            subprocess.run([*IN_DOTNET, "write", run, *map(str, sizes)], check=True)
            files = [run, run.with_suffix(".ibd")]
            print(f"\n{title}, {sum(file.stat().st_size for file in files) / 1e9:.1f} GB\n\n{HEADER}")
            subprocess.run(["sync", *files], check=True)
            hashing = measured("sha1sum", ["sha1sum", *files])
            times = {command: measured(command, [product, command, run, "--json"]).wall for command in ("info", "check")}
            measured("report", [product, "report", run, "--out", Path(name) / "report"])
            print("\n" + " ".join(f"{command} takes {wall / hashing.wall:.2f} times sha1sum's time." for command, wall in times.items()))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
