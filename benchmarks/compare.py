"""Times `compare` beside R's spatialreg on a real section, and alone on a large one. Whole processes, file to file.

usage: compare.py PATH/TO/msi-monitor TABLE REGIONS
needs: python3-numpy python3-scipy r-cran-spatialreg time
"""
import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter

from processes import HEADER, measured

RAW = ["--normalize", "none", "--transform", "none", "--json"]


def large_section(folder: Path, width: int = 250, height: int = 200, features: int = 125) -> list[str | Path]:
    """Smooth fields with pixel noise, in two halves."""
    rng = np.random.default_rng(1)
    smooth = gaussian_filter(rng.normal(size=(height, width, features)), (3, 3, 0)).reshape(-1, features)
    xy = np.argwhere(np.ones((height, width)))[:, ::-1]
    values = 20 + smooth / smooth.std() + rng.normal(size=smooth.shape)
    header = "x,y," + ",".join(str(500 + i) for i in range(features))
    np.savetxt(folder / "large.csv", np.c_[xy, values], fmt="%.6g", delimiter=",", header=header, comments="")
    np.savetxt(folder / "halves.csv", np.c_[xy, 2 * xy[:, 0] // width], fmt="%d", delimiter=",", header="x,y,region", comments="")
    return [folder / "large.csv", "--regions", folder / "halves.csv"]


def main(product: str, table: str, regions: str) -> None:
    print(HEADER)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        distances = ["--max-distance", "6", "--no-stop"]
        ours = measured("compare, distances 1 to 6", [product, "compare", table, "--regions", regions, *distances, *RAW])
        theirs = measured("spatialreg, the same", ["Rscript", Path(__file__).with_suffix(".R"), table, regions, folder / "p.csv"])
        measured("compare, 50,000 pixels x 125 features", [product, "compare", *large_section(folder), *RAW])
        p = np.array([feature["carPByDistance"] or [np.nan] * 6 for feature in json.loads(ours.output)["features"]])
        error = np.nanmax(np.abs(np.log10(p + 1e-12) - np.log10(np.loadtxt(folder / "p.csv", delimiter=",") + 1e-12)))
        print(f"\n{theirs.wall / ours.wall:.0f} times as fast, {theirs.cpu / ours.cpu:.0f} times in CPU time.")
        print(f"log10 p differs by at most {error:.1g} in {np.isfinite(p).sum()} fits.")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
