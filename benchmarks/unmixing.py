"""Times `lpm` and `mcr` beside scikit-learn's NMF, at the sizes of their papers. Whole processes, file to file.

usage: unmixing.py PATH/TO/msi-monitor
needs: python3-numpy python3-pandas python3-sklearn libopenblas0-pthread time
"""
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.decomposition import NMF

from processes import HEADER, measured

PEERS = {
    "lpm": NMF(20, init="random", solver="mu", beta_loss="kullback-leibler", max_iter=1000, tol=0, random_state=0),
    "mcr": NMF(28, init="nndsvda", solver="cd", max_iter=500, tol=1e-4, random_state=0),
}


def peer(method: str, table: str, out: str) -> None:
    """Writes what the product writes: the spectra, and the amounts in the columns after the positions."""
    warnings.simplefilter("ignore")
    amounts = PEERS[method].fit_transform(pd.read_csv(table).iloc[:, 2:].to_numpy(np.float32))
    Path(out).mkdir()
    pd.DataFrame(PEERS[method].components_.T).to_csv(Path(out) / "spectra.csv")
    pd.DataFrame(amounts).add_prefix("c").to_csv(Path(out) / "pixels.csv")


def simulate(path: Path, pixels: int, features: int, components: int, sparsity: float) -> NDArray[np.float64]:
    rng = np.random.default_rng(1)
    counts = rng.poisson(rng.gamma(0.5, 400, (pixels, components)) @ rng.dirichlet(np.full(features, sparsity), components))
    header = "x,y," + ",".join(str(500 + i) for i in range(features))
    np.savetxt(path, np.c_[np.arange(pixels) % 177, np.arange(pixels) // 177, counts], fmt="%d", delimiter=",", header=header, comments="")
    return counts.astype(float)


def modelled(out: Path) -> NDArray[np.float64]:
    return pd.read_csv(out / "pixels.csv").filter(regex=r"^[qc]\d").to_numpy() @ pd.read_csv(out / "spectra.csv").iloc[:, 1:].to_numpy().T


def main(product: str) -> None:
    print(HEADER)
    with tempfile.TemporaryDirectory() as name:
        brain, seeds, outs = Path(name) / "brain.csv", Path(name) / "seeds.csv", [Path(name) / str(i) for i in range(5)]
        counts, values = simulate(brain, 25_842, 67, 20, 0.3), simulate(seeds, 12_332, 398, 28, 0.05)
        measured("lpm, 20 components", [product, "lpm", brain, "--components", "20", "--restarts", "1", "--out", outs[0]])
        measured("scikit-learn, KL, 1,000 steps", [sys.executable, __file__, "lpm", brain, outs[1]])
        measured("lpm, orders 1 to 20, 5 restarts", [product, "lpm", brain, "--every-order", "--out", outs[2]])
        measured("mcr, 28 components", [product, "mcr", seeds, "--components", "28", "--normalize", "none", "--out", outs[3]])
        measured("scikit-learn, coordinate descent", [sys.executable, __file__, "mcr", seeds, outs[4]])
        ours, theirs = (((np.sqrt(counts) - np.sqrt(modelled(out))) ** 2).sum() for out in outs[:2])
        print(f"\nlpm's misfit is {ours / theirs:.3f} of scikit-learn's.")
        ours, theirs = (1 - ((values - modelled(out)) ** 2).sum() / (values ** 2).sum() for out in outs[3:])
        print(f"mcr's R2 is {ours:.4f}, and scikit-learn's {theirs:.4f}.")


if __name__ == "__main__":
    match sys.argv[1:]:
        case [executable]:
            main(executable)
        case [method, table, out] if method in PEERS:
            peer(method, table, out)
        case _:
            sys.exit(__doc__)
