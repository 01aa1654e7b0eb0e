"""Has a monitor store one of everything, and keeps its data folder as format-N.zip, with what its routes answered.

usage: generate.py PATH/TO/msi-monitor

Run it once when the format's version rises. The archive of a released format is never made again.
"""
import json
import math
import random
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from datetime import datetime, timezone
from pathlib import Path
from typing import Any, Callable


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


HTTP, BROKER = f"http://127.0.0.1:{free_port()}", f"mqtt://127.0.0.1:{free_port()}"
SETTINGS = f"""data_folder = "data"
[[instruments]]
name = "flex"
folder = "flex"
[[receivers]]
name = "lims"
kind = "webhook"
url = "http://127.0.0.1:{free_port()}"
"""


def call(route: str, body: object = None, method: str = "POST") -> Any:
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(HTTP + route, data, {"Content-Type": "application/json"}, method=method if data else "GET")
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        return json.loads(response.read() or "null")


def until(holds: Callable[[], object]) -> None:
    for _ in range(600):
        time.sleep(0.5)
        try:
            if holds():
                return
        except OSError:
            pass
    raise TimeoutError


def write_table(path: Path) -> None:
    rng, ions = random.Random(1), range(12)
    rows = [[x, y, *(round((2 + math.sin(x / 4 + i) * math.sin(y / 5 - i)) * rng.uniform(900, 1100)) for i in ions)]
            for y in range(1, 21) for x in range(1, 25)]
    path.write_text("\n".join(",".join(map(str, row)) for row in [["x", "y", *(700.5 + 9 * i for i in ions)], *rows]))


def fill(product: str, folder: Path) -> list[str]:
    """Returns the routes that show it all."""
    until(lambda: call("/api/status"))
    replay = [product, "replay", "table.csv", "--rate", "0", "--tile-pixels", "120", "--name"]
    for arguments in (["first", "--to", "flex"], ["Gehirn ü", "--to", "flex"], ["dark", "--to", BROKER, "--fault", "dropout"]):
        subprocess.run([*replay, *arguments], cwd=folder, check=True)
    until(lambda: len(call("/api/runs?state=complete")) == 3 and call("/api/trends?instrument=flex")[0]["runs"] == 2)
    runs = {run["name"]: run["id"] for run in call("/api/runs")}
    series, now = f"/api/trends/{call('/api/trends?instrument=flex')[0]['id']}", datetime.now(timezone.utc).isoformat()
    regions = [{"name": name, "spans": [[y, x, x + 7] for y in range(3, 15)]} for name, x in (("left", 2), ("right", 14))]
    call(f"/api/runs/{runs['first']}/regions", {"regions": regions}, "PUT")
    call(f"/api/alerts/{call('/api/alerts')[0]['id']}/acknowledgement", {"by": "operator", "comment": "Laser checked"}, "PUT")
    call("/api/silences", {"minutes": 600, "check": "stripes", "comment": "Known"})
    call(f"{series}/notes", {"at": now, "text": "Source cleaned"})
    call(f"{series}/exclusions", {"run": runs["Gehirn ü"], "reason": "Wrong matrix"})
    call(f"{series}/guide-sets", {"from": now})
    call(f"/api/runs/{runs['first']}/report", {})
    until(lambda: call("/api/reports?state=done"))
    return ["/api/runs", "/api/alerts", "/api/silences", "/api/reports", series, f"/api/runs/{runs['first']}/regions",
            *(f"/api/runs/{run}" for run in runs.values())]


def main(product: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, data = Path(name), Path(name) / "data"
        (folder / "flex").mkdir()
        (folder / "lab.toml").write_text(f'mqtt.listen = "{BROKER}"\n{SETTINGS}')
        write_table(folder / "table.csv")
        with subprocess.Popen([product, "serve", "--config", "lab.toml", "--urls", HTTP, "--embedded-broker"], cwd=folder) as monitor:
            try:
                answers = {route: call(route) for route in fill(product, folder)}
            finally:
                monitor.terminate()
        (data / "answers.json").write_text(json.dumps({"at": datetime.now(timezone.utc).isoformat(), "routes": answers}, indent=1))
        for mzqc in data.rglob("*.mzQC"):
            mzqc.write_text(mzqc.read_text().replace(folder.as_posix(), ""))
        version = json.loads((data / "msi-monitor.json").read_text())["formatVersion"]
        shutil.make_archive(str(Path(__file__).with_name(f"format-{version}")), "zip", data)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(str(Path(sys.argv[1]).resolve()))
