"""The image scores in NumPy and SciPy: the tests' reference and the benchmarks' peer. NaN marks an unmeasured pixel."""
from typing import Optional

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, spatial, stats

Image = NDArray[np.float64]

NEIGHBOURS: Image = np.array([[0 < dx * dx + dy * dy <= 4 for dx in range(-2, 3)] for dy in range(-2, 3)], dtype=float)


def unit_scale(image: Image) -> Image:
    shifted = image - np.nanmin(image)
    return np.nan_to_num(shifted / np.nanmax(shifted))


def mad_std(image: Image, window: int = 11) -> Optional[float]:
    grid, n = unit_scale(image), window * window
    inside = (slice(window // 2, -(window // 2)),) * 2
    mean, square = (ndimage.uniform_filter(values, window)[inside] for values in (grid, grid * grid))
    spread = 2 * np.sqrt(np.maximum(square - mean * mean, 0) * n / (n - 1))
    return float(np.abs(spread - spread.mean()).mean()) if spread.size > 1 else None


def bilateral(grid: Image) -> Image:
    height, width = grid.shape
    padded, shift, total = np.pad(grid, 5), np.zeros_like(grid), np.zeros_like(grid)
    for dy, dx in np.ndindex(11, 11):
        difference = padded[dy : dy + height, dx : dx + width] - grid
        weight = np.exp(-((dy - 5) ** 2 + (dx - 5) ** 2) / (2 * 3**2) - difference**2 / (2 * 0.3**2))
        shift += weight * difference
        total += weight
    return grid + shift / total


def spatial_chaos(image: Image) -> Optional[float]:
    if min(image.shape) < 2:
        return None
    gradient = np.hypot(*np.gradient(bilateral(unit_scale(image))))
    edges = (np.argwhere(gradient > level) for level in np.quantile(gradient, np.arange(12, 20) / 20, method="hazen"))
    means = [spatial.KDTree(points).query(points, 2)[0][:, 1].mean() for points in edges if len(points) > 1]
    return float(min(means) - 1) if means else None


def level_sets(image: Image) -> float:
    grid = unit_scale(image)
    closed = (ndimage.binary_erosion(ndimage.binary_dilation(grid > k / 30), np.ones((3, 3)), border_value=1) for k in range(30))
    return float(1 - np.mean([ndimage.label(pieces)[1] for pieces in closed]) / np.count_nonzero(grid))


def morans_i(image: Image) -> tuple[float, float, float]:
    """I, z and the one-sided p under randomisation."""
    measured = ~np.isnan(image)
    z = np.nan_to_num(image - np.nanmean(image))
    degree = ndimage.convolve(measured.astype(float), NEIGHBOURS, mode="constant")[measured]
    n, s0, s2, squares = float(np.count_nonzero(degree)), degree.sum(), 4 * (degree**2).sum(), (z * z).sum()
    i = n / s0 * (z * ndimage.convolve(z, NEIGHBOURS, mode="constant")).sum() / squares
    s1, kurtosis = 2 * s0, degree.size * ((z * z) ** 2).sum() / squares**2
    moment = n * (s1 * (n * n - 3 * n + 3) - n * s2 + 3 * s0 * s0) - kurtosis * (s1 * (n * n - n) - 2 * n * s2 + 6 * s0 * s0)
    score = (i + 1 / (n - 1)) / np.sqrt(moment / ((n - 1) * (n - 2) * (n - 3) * s0 * s0) - 1 / (n - 1) ** 2)
    return float(i), float(score), float(stats.norm.sf(score))


def coherence(image: Image) -> float:
    measured = ~np.isnan(image)
    values = np.sort(image[measured])
    outliers = max(2, values.size // 1000)
    clipped = np.clip(image, values[outliers], values[-1 - outliers])
    i, score, _ = morans_i(clipped)
    degree = ndimage.convolve(measured.astype(float), NEIGHBOURS, mode="constant")[measured]
    n, squares = np.count_nonzero(degree), (clipped[measured] - clipped[measured].mean()) ** 2
    excess = i + 1 / (n - 1)
    return float(np.clip(excess - 3 * excess / score - 2 * n / degree.sum() * squares.max() / squares.sum(), 0, 1))


def structure(image: Image, sigma: int, of_roots: bool) -> float:
    measured = ~np.isnan(image)
    grid = np.sqrt(unit_scale(image)) if of_roots else unit_scale(image)

    def share(width: int) -> float:
        values, weights = (ndimage.gaussian_filter(g, width, mode="constant", truncate=3)[measured] for g in (grid, 1.0 * measured))
        return float((values / weights).var() / grid[measured].var())

    background = share(6)
    return float(np.clip((share(sigma) - background) / (1 - background), 0, 1))
