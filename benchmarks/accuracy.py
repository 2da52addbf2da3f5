"""Error of the default estimates on simulated stocks. Run: python benchmarks/accuracy.py"""

import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np

import xlfisat

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from stocks import simulate

# The defaults were developed on seeds below 1000.
SEEDS = range(1000, 1100)
QUANTITIES = ("Linf", "K", "Z", "L50")


def errors(seed: int, seasonal: bool, wide: bool) -> list[float]:
    stock = simulate(seed, seasonal)
    largest = stock.table.mid_lengths[-1]
    search = {
        "ma": 5,
        "linf_min": 0.8 * largest,
        "linf_max": 1.25 * largest,
        "k_min": 0.1,
        "k_max": 5,
    }
    fit = xlfisat.vbgf_fit(stock.table, seasonal=seasonal, **(search if wide else {}))
    found = {"Linf": fit.Linf, "K": fit.K}
    with suppress(xlfisat.FisatError):
        found["Z"] = xlfisat.catch_curve(stock.table, fit.Linf, fit.K).Z
        found["L50"] = xlfisat.capture_fit(stock.table, fit.Linf, fit.K).L50
    return [found.get(name, np.nan) / getattr(stock, name) - 1 for name in QUANTITIES]


def main() -> None:
    print(f"{len(SEEDS)} stocks a row. Median error / 90th percentile / median bias.")
    print("| Growth | Search | " + " | ".join(QUANTITIES) + " | Refused |")
    for seasonal, wide in ((False, False), (True, False), (False, True)):
        with ProcessPoolExecutor() as pool:
            found = np.array(
                list(pool.map(errors, SEEDS, [seasonal] * len(SEEDS), [wide] * len(SEEDS)))
            )
        cells = [
            f"{np.nanmedian(abs(column)):.0%} / {np.nanpercentile(abs(column), 90):.0%} / "
            f"{np.nanmedian(column):+.0%}"
            for column in found.T
        ]
        labels = ["seasonal" if seasonal else "plain", "ma 5, wide bounds" if wide else "default"]
        print("| " + " | ".join([*labels, *cells, str(np.isnan(found).any(axis=1).sum())]) + " |")


if __name__ == "__main__":
    main()
