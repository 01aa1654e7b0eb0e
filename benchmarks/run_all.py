"""Builds the product and reruns every benchmark, or those named. Prints Markdown. Leave the machine idle meanwhile.

usage: run_all.py [NAME...]
needs: what each script in this folder lists, and for `compare` and `survey` the tables in ../shared
"""
import subprocess
import sys
from pathlib import Path

from processes import IN_DOTNET, ROOT

PRODUCT = ROOT / "artifacts/benchmarks/msi-monitor"
TISSUE = ROOT.parent / "shared/data/tissue"


def script(name: str, *arguments: str | Path) -> list[str | Path]:
    return [sys.executable, ROOT / "benchmarks" / name, *arguments]


BENCHMARKS: dict[str, list[str | Path]] = {
    "intake": script("intake.py", PRODUCT),
    "allocations": [*IN_DOTNET, "allocations"],
    "long-run": [*IN_DOTNET, "long-run", PRODUCT],
    "instruments": [*IN_DOTNET, "instruments", PRODUCT],
    "stored-runs": [*IN_DOTNET, "stored-runs", PRODUCT],
    "bruker": [*IN_DOTNET, "bruker"],
    "scores": script("scores.py"),
    "kernels": [*IN_DOTNET, "kernels"],
    "unmixing": script("unmixing.py", PRODUCT),
    "compare": script("compare.py", PRODUCT, TISSUE / "tumour.csv", TISSUE / "tumour-regions.csv"),
    "trends": [*IN_DOTNET, "trends"],
    "detection": [*IN_DOTNET, "detection", "--first-seed", "3001", "--seeds", "20"],
    "false-alarms": [*IN_DOTNET, "detection", "--first-seed", "4001", "--seeds", "400", "--only", "healthy"],
    "survey": script("survey.py", PRODUCT, TISSUE.parent / "survey"),
}


def main(names: list[str]) -> int:
    for arguments in (["publish", "src/MsiMonitor", "--output", str(PRODUCT.parent)], ["build", "benchmarks/MsiMonitor.Benchmarks"]):
        subprocess.run(["dotnet", *arguments, "-c", "Release", "--disable-build-servers"], cwd=ROOT, stdout=sys.stderr, check=True)
    failed = []
    for name in names:
        print(f"\n## {name}\n", flush=True)
        if subprocess.run(BENCHMARKS[name]).returncode != 0:
            failed.append(name)
    if failed:
        print(f"\nThese did not finish: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(BENCHMARKS):
        sys.exit(f"{__doc__}names: {' '.join(BENCHMARKS)}")
    sys.exit(main(sys.argv[1:] or list(BENCHMARKS)))
