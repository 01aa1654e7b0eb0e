"""Writes expected.json: small generated images, and their scores by NumPy, SciPy and R's spdep.

Needs Debian's python3-scipy and r-cran-spdep.
"""
import json
import subprocess
from pathlib import Path
from typing import Callable, Optional

import numpy as np
import scipy_scores as scores
from scipy import ndimage, stats
from scipy_scores import Image

SPDEP = """
pixels <- read.table(file("stdin"))
weights <- spdep::nb2listw(spdep::dnearneigh(as.matrix(pixels[1:2]), 0, 2), style = "B", zero.policy = TRUE)
test <- spdep::moran.test(pixels[[3]], weights, zero.policy = TRUE)
cat(format(c(test$estimate[1], test$statistic, test$p.value), digits = 15))
"""


def images() -> dict[str, Image]:
    random = np.random.default_rng(2015)
    y, x = np.mgrid[:19, :26]
    disc = random.poisson(np.where(np.hypot(x - 11, y - 9) < 6, 60, 12)).astype(float)
    holed = np.where((np.hypot((x - 14) / 11, (y - 9) / 9) < 1) & (random.random(x.shape) > 0.15), disc, np.nan)
    island = holed.copy()
    island[0, 0] = 70
    return {
        "noise": random.integers(0, 1000, (17, 23)).astype(float),
        "disc": disc,
        "holed": holed,
        "island": island,
        "negative": random.integers(-900, -100, (14, 13)).astype(float),
        "on-thresholds": random.integers(0, 31, (15, 16)).astype(float),
        "sparse": (random.integers(1, 99, (18, 21)) * (random.random((18, 21)) < 0.08)).astype(float),
        "tiny": random.integers(0, 99, (3, 4)).astype(float),
        "row": random.integers(0, 99, (1, 40)).astype(float),
        "column": random.integers(0, 99, (33, 1)).astype(float),
    }


def spdep_moran(image: Image) -> list[float]:
    table = "".join(f"{x} {y} {image[y, x]}\n" for y, x in np.argwhere(~np.isnan(image)))
    printed = subprocess.run(["Rscript", "-e", SPDEP], input=table, capture_output=True, text=True, check=True).stdout
    test = [float(word) for word in printed.split()]
    np.testing.assert_allclose(scores.morans_i(image), test, rtol=1e-9)
    return test


def paper_measures(image: Image) -> dict[str, float]:
    """One of each family, and each summary at least once."""
    grid = scores.unit_scale(image)
    windows = np.lib.stride_tricks.sliding_window_view(grid, (3, 3))
    mean, deviation = windows.mean((2, 3)), windows.std((2, 3), ddof=1)
    colour = np.minimum(np.floor(grid * 256) + 1, 256)
    red, green, blue = (np.interp(colour, np.array([-96, -32, 32, 96]) + centre, [0, 1, 1, 0]) for centre in (192, 128, 64))
    bins: Callable[[Image], Image] = lambda values: np.minimum(np.floor(values * 20), 19).ravel()
    with np.errstate(invalid="ignore"):
        cov, snr = (np.nan_to_num(ratio) / np.sqrt(8) for ratio in (deviation / mean, mean / deviation))
    return {
        "maxCov3": cov.max(),
        "madSnr3": np.abs(snr - snr.mean()).mean(),
        "medianStd3": np.median(2 * deviation),
        "minStd3": 2 * deviation.min(),
        "sumSe5": ((grid - ndimage.gaussian_filter(grid, 5 / 6, mode="constant", truncate=2.4)) ** 2).sum(),
        "meanSeWhole": grid.var(),
        "snrWhole": grid.mean() / grid.std(ddof=1) / np.sqrt(grid.size - 1),
        "meanLuminance": (0.2126 * red + 0.7152 * green + 0.0722 * blue).mean(),
        "skewGrey": stats.skew(bins(grid)),
        "kurtosisRed": stats.kurtosis(bins(red), fisher=False),
        "entropyGreen": stats.entropy(np.bincount(bins(green).astype(int)), base=2),
        "modeBlue": (np.bincount(bins(blue).astype(int)).argmax() + 0.5) / 20,
    }


def expected(image: Image) -> dict[str, object]:
    has_quality = np.count_nonzero(~np.isnan(image)) >= 200
    is_grid = min(image.shape) > 11
    values: dict[str, Optional[float]] = {
        "madStd11": scores.mad_std(image),
        "madStd3": scores.mad_std(image, 3),
        "spatialChaos": scores.spatial_chaos(image),
        "levelSets": scores.level_sets(image),
        "coherence": scores.coherence(image),
        "structure1": scores.structure(image, 1, False) if has_quality else None,
        "rootStructure3": scores.structure(image, 3, True) if has_quality else None,
        **dict(zip(("moranI", "moranZ", "moranP"), spdep_moran(image))),
    }
    rows = [",".join("" if np.isnan(value) else f"{value:.0f}" for value in row) for row in image]
    return {"rows": rows, "scores": values, "paperMeasures": paper_measures(image) if is_grid else {}}


if __name__ == "__main__":
    cases = {name: expected(image) for name, image in images().items()}
    Path(__file__).with_name("expected.json").write_text(json.dumps(cases, indent=2) + "\n")
