"""How do the times of the rough cut, the exact solver and the peers grow with m?

Prints a table, and draws time and quality against m in docs/images/performance.png.
"""

import argparse
from pathlib import Path

from matplotlib.figure import Figure
from solver_classes import CLASSES
from solver_common import (
    NUMPY,
    PEERS,
    Timed,
    as_costs,
    best_peer,
    milliseconds,
    ours,
    print_machine,
    print_table,
    quickest_peers,
    share,
    times,
    use_one_core,
)

from roughcut_widget import optimum

INPUTS = ("Similarity", "Uniform")
SIZES = (10, 30, 100, 300, 1000, 2000, 4000)
EXACT, ROUGH, PLAIN, PEER = "optimum", "solve", "solve, NumPy alone", "Fastest peer"
STYLES = {
    EXACT: ("#000000", "D", "-"),
    ROUGH: ("#0072B2", "o", "-"),
    PLAIN: ("#56B4E9", "s", "-"),
    "SciPy": ("#D55E00", "^", "--"),
    PEER: ("#E69F00", "v", "--"),
}

Case = tuple[str, int]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).parents[1] / "docs" / "images" / "performance.png"
    parser.add_argument("--plot", type=Path, default=default, help="where to write the plot")
    target = parser.parse_args().plot

    print_machine()
    use_one_core()
    results: dict[Case, dict[str, Timed]] = {}
    shares, rows = {}, []
    for kind in INPUTS:
        quickest = quickest_peers(as_costs(CLASSES[kind].matrix(1000), True))
        for size in SIZES:
            matrix, repeats = CLASSES[kind].matrix(size), 7 if size > 300 else 51
            costs = as_costs(matrix, True)
            result = results[kind, size] = {
                EXACT: ours(matrix, optimum, repeats=repeats),
                ROUGH: ours(matrix, repeats=repeats),
                PLAIN: ours(matrix, path=NUMPY, repeats=3),
                "SciPy": best_peer(costs, ["SciPy"], repeats)[1],
                PEER: best_peer(costs, quickest if size > 300 else PEERS, repeats)[1],
            }
            shares[kind, size] = share(matrix, result[ROUGH].assignment, result[PEER].assignment)
            finished = ours(matrix, repeats=3, finish=True)
            rows.append(
                [
                    kind,
                    f"{size:,}",
                    *(milliseconds(each.seconds) for each in (finished, *result.values())),
                    *(
                        times(result[PEER].seconds / result[name].seconds)
                        for name in (EXACT, ROUGH)
                    ),
                ]
            )
    ratios = ["Peer ÷ optimum", "Peer ÷ solve"]
    print_table(["Class", "m", "finish=True", *STYLES, *ratios], rows)
    draw(results, shares, target)


def draw(results: dict[Case, dict[str, Timed]], shares: dict[Case, float], target: Path) -> None:
    figure = Figure(figsize=(11, 3.8), layout="constrained")
    *clocks, quality = figure.subplots(1, 3, sharex=True)
    clocks[1].sharey(clocks[0])
    for axes, kind, marker in zip(clocks, INPUTS, "oD", strict=True):
        for name, (colour, shape, line) in STYLES.items():
            taken = [results[kind, size][name].seconds * 1000 for size in SIZES]
            axes.loglog(SIZES, taken, color=colour, marker=shape, linestyle=line, label=name)
        axes.set(title=f"{kind}: time", ylabel="milliseconds")
        axes.yaxis.set_major_formatter("{x:,g}")
        reached = [shares[kind, size] for size in SIZES]
        colour = "#009E73" if marker == "o" else "#CC79A7"
        quality.plot(SIZES, reached, color=colour, marker=marker, label=kind)
    quality.axhline(1, color="#555555", linestyle="--", label="Exact solvers")
    quality.set(title="The rough cut's quality", ylabel="share of the optimum's gain")
    quality.set_ylim(bottom=min(0.8, *shares.values()) - 0.02, top=1.02)
    for axes in (*clocks, quality):
        ticks = [size for size in SIZES if size != 2000]
        axes.set_xticks(ticks, [f"{size:,}" for size in ticks])
        axes.set_xlabel("rows, m")
        axes.minorticks_off()
        axes.grid(color="#E5E5E5")
        axes.spines[["top", "right"]].set_visible(False)
    clocks[0].legend(frameon=False, fontsize=9, loc="upper left")
    quality.legend(frameon=False, fontsize=9)
    target.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(target, dpi=130)


if __name__ == "__main__":
    main()
