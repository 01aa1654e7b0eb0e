"""Times whole processes for the benchmarks that have a peer."""
import subprocess
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
IN_DOTNET: list[str | Path] = ["dotnet", ROOT / "artifacts/bin/MsiMonitor.Benchmarks/release/MsiMonitor.Benchmarks.dll"]
HEADER = "| Run | Wall seconds | CPU seconds | Peak MB |\n|---|---|---|---|"


class Measured(NamedTuple):
    wall: float
    cpu: float
    output: str


def measured(label: str, command: list[str | Path]) -> Measured:
    """Runs a command and prints its row of the table."""
    done = subprocess.run(["/usr/bin/time", "-f", "%e %U %S %M", *command], capture_output=True, text=True, check=True)
    wall, user, system, kilobytes = map(float, done.stderr.split()[-4:])
    print(f"| {label} | {wall:.1f} | {user + system:.1f} | {kilobytes / 1024:.0f} |", flush=True)
    return Measured(wall, user + system, done.stdout)
