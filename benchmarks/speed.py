"""A growth fit beside TropFishR's ELEFAN_GA, and whole commands. Run: python benchmarks/speed.py"""

import shutil
import subprocess
import sys
import tempfile
import time
from importlib import resources
from pathlib import Path

import xlfisat
from xlfisat.examples import EXAMPLES

PEER = """
suppressMessages(library(TropFishR))
given <- commandArgs(TRUE)
cells <- read.csv(given[1], check.names = FALSE)
number <- as.numeric(given[-1])
lfq <- structure(class = "lfq", list(
  midLengths = cells[[1]], dates = as.Date(names(cells)[-1]), catch = as.matrix(cells[-1])))
limits <- function(i, end) list(
  Linf = number[i], K = number[i + 2], t_anchor = end, C = end, ts = end)
seconds <- system.time(fit <- ELEFAN_GA(
  lfq, seasonalised = number[6] == 1, MA = number[5], low_par = limits(1, 0), up_par = limits(2, 1),
  seed = 1, monitor = FALSE, plot = FALSE, plot.score = FALSE))[["elapsed"]]
cat("\\n", seconds, fit$Rn_max)
"""


def peer(name: str, fit: xlfisat.GrowthFit, seasonal: bool, folder: str) -> list[float] | None:
    """Seconds and Rn of one default run with our window and bounds; None without TropFishR."""
    if not shutil.which("Rscript"):
        return None
    script = Path(folder, "peer.R")
    script.write_text(PEER)
    table = resources.files("xlfisat.examples") / f"{name}.csv"
    given = [table, fit.linf_min, fit.linf_max, fit.k_min, fit.k_max, fit.ma, int(seasonal)]
    command = ["Rscript", script, *map(str, given)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=folder)
    if done.returncode:
        print(done.stderr.strip(), file=sys.stderr)
        return None
    return [float(word) for word in done.stdout.split()[-2:]]


def command_seconds(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "xlfisat", *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    for name, example in EXAMPLES.items():
        table, seasonal = xlfisat.example_table(name), example.settings.seasonal
        start = time.perf_counter()
        fit = xlfisat.vbgf_fit(table, seasonal=seasonal)
        ours = time.perf_counter() - start
        print(f"{name}\n  vbgf_fit   {ours:6.2f} s  Rn {fit.Rn:.3f}")
        with tempfile.TemporaryDirectory() as folder:
            if theirs := peer(name, fit, seasonal, folder):
                seconds, rn = theirs
                print(f"  ELEFAN_GA  {seconds:6.2f} s  Rn {rn:.3f}  ratio {seconds / ours:.0f}")
            else:
                print("  ELEFAN_GA  not run: it needs R with TropFishR")
            book = str(Path(folder, "book.xlsx"))
            print(f"  assess     {command_seconds('assess', '--example', name):6.2f} s")
            print(f"  assess -o  {command_seconds('assess', '--example', name, '-o', book):6.2f} s")
            print(f"  calc       {command_seconds('calc', book):6.2f} s")


if __name__ == "__main__":
    main()
