"""Times the image scores beside NumPy and SciPy, each on one thread, and prints a Markdown table of the median CPU times.

usage: run_all.py scores
needs: python3-numpy python3-scipy
"""
import json
import math
import os
import statistics
import subprocess
import sys
import time
import timeit
from typing import Callable

from processes import IN_DOTNET, ROOT

sys.path.insert(0, str(ROOT / "tests/MsiMonitor.Tests/Images/Reference"))
# Idle BLAS threads spin, which would count against the peer.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402
import scipy_scores as peer  # noqa: E402
from scipy import ndimage  # noqa: E402


def quality(image: peer.Image) -> list[float]:
    """Its four weighted measures, which share their smoothing as the product's do, and the coherence that bounds their sum."""
    measured, plain = ~np.isnan(image), peer.unit_scale(image)

    def smooth(grid: peer.Image, sigma: int) -> peer.Image:
        return ndimage.gaussian_filter(grid, sigma, mode="constant", truncate=3)[measured]

    weights = {sigma: smooth(1.0 * measured, sigma) for sigma in (1, 2, 6)}
    shares = [[(smooth(grid, s) / weights[s]).var() / grid[measured].var() for s in weights] for grid in (plain, np.sqrt(plain))]
    return [(share - slow) / (1 - slow) for *fine, slow in shares for share in fine] + [peer.coherence(image)]


PEERS: dict[str, Callable[[peer.Image], object]] = {
    "MadStd": peer.mad_std,
    "SpatialChaos": peer.spatial_chaos,
    "LevelSets": peer.level_sets,
    "MoransI": peer.morans_i,
    "Quality": quality,
}


def draw(width: int) -> peer.Image:
    """The image of ScoreBenchmarks.Draw."""
    y, x = np.mgrid[: width // 2, :width]
    noise = (y * width + x).astype(np.uint32) * np.uint32(2654435761)
    noise = (noise ^ (noise >> 15)) * np.uint32(2246822519)
    is_tissue = np.hypot(2 * x / width - 1, 4 * y / width - 1) < 1
    return np.where(is_tissue, (1.2 + np.sin(x / 9) * np.sin(y / 7)) * (noise >> 8), np.nan)


def product_milliseconds() -> dict[int, dict[str, float]]:
    """By image width, then by score."""
    printed = subprocess.run([*IN_DOTNET, "scores"], stdout=subprocess.PIPE, text=True, check=True).stdout
    return {int(width): times for width, times in json.loads(printed.splitlines()[-1]).items()}


def peer_milliseconds(name: str, image: peer.Image) -> float:
    timer = timeit.Timer(lambda: PEERS[name](image), timer=time.process_time)
    calls = math.ceil(0.1 / max(timer.timeit(1), 1e-4))
    return 1000 * statistics.median(timer.repeat(5, calls)) / calls


def main() -> None:
    measured = product_milliseconds()
    # Once it has freed a block this large, glibc keeps its memory. Otherwise page faults would be most of some peer timings.
    np.empty(30_000_000, np.uint8)
    print("| Image | Score | MsiMonitor, ms | NumPy and SciPy, ms | Ratio |\n|---|---|---:|---:|---:|")
    for width, ours in measured.items():
        theirs = {name: peer_milliseconds(name, draw(width)) for name in ours}
        for times in (ours, theirs):
            times["All five"] = sum(times.values())
        for name in ours:
            print(f"| {width} x {width // 2} | {name} | {ours[name]:.3f} | {theirs[name]:.3f} | {theirs[name] / ours[name]:.1f} |")


if __name__ == "__main__":
    main()
