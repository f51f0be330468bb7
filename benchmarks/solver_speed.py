"""How much faster than the exact solvers is ``solve``, and how near is it to one pass?

Prints three tables, and draws time and quality against m in docs/images/performance.png.
"""

import argparse
import timeit
from pathlib import Path

from matplotlib.figure import Figure
from solver_common import (
    COMPILED,
    LAP,
    NUMPY,
    SCIPY,
    Timed,
    milliseconds,
    print_machine,
    print_table,
    race,
    share,
    similarity_matrix,
    times,
    uniform_matrix,
)

INPUTS = {"Similarity": similarity_matrix, "Uniform random": uniform_matrix}
SIZES = (10, 30, 100, 300, 1000, 2000, 4000)
LARGE = (2000, 4000)
STYLES = {
    COMPILED: ("#0072B2", "o", "-"),
    NUMPY: ("#56B4E9", "s", "-"),
    SCIPY: ("#D55E00", "^", "--"),
    LAP: ("#E69F00", "v", "--"),
}

Case = tuple[str, int]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).parents[1] / "docs" / "images" / "performance.png"
    parser.add_argument("--plot", type=Path, default=default, help="where to write the plot")
    target = parser.parse_args().plot

    print_machine()
    results: dict[Case, dict[str, Timed]] = {}
    shares, passes = {}, {}
    for kind, make in INPUTS.items():
        for size in SIZES:
            matrix = make(size)
            result = results[kind, size] = race(matrix, repeats=7 if size > 300 else 51)
            shares[kind, size] = share(matrix, result[NUMPY].assignment, result[SCIPY].assignment)
            passes[kind, size] = [
                sorted(timeit.repeat(call, number=1, repeat=7))[3]
                for call in (matrix.max, matrix.copy)
            ]

    large = [(kind, size) for kind in INPUTS for size in LARGE]
    seconds = {case: {name: t.seconds for name, t in results[case].items()} for case in large}
    print_table(
        ["Input", "m", *(f"{name}, ms" for name in STYLES), "Share"],
        (
            [*label(case), *map(milliseconds, seconds[case].values()), f"{shares[case]:.3f}"]
            for case in large
        ),
    )
    print_table(
        ["Input", "m", "Compiled against the faster peer", "NumPy alone against SciPy"],
        (
            [*label(case), times(min(t[SCIPY], t[LAP]) / t[COMPILED]), times(t[SCIPY] / t[NUMPY])]
            for case, t in seconds.items()
        ),
    )
    print_table(
        ["Input", "m", "One pass, ms", "One copy, ms", "Compiled, passes", "NumPy alone, passes"],
        (
            [
                *label(case),
                *map(milliseconds, passes[case]),
                *(f"{t[path] / passes[case][0]:.0f}" for path in (COMPILED, NUMPY)),
            ]
            for case, t in seconds.items()
        ),
    )
    draw(results, shares, target)


def label(case: Case) -> list[str]:
    return [case[0], f"{case[1]:,}"]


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
    quality.set(title="Quality", ylabel="share of the optimum's gain")
    quality.set_ylim(bottom=min(0.8, *shares.values()) - 0.02, top=1.02)
    for axes in (*clocks, quality):
        ticks = [size for size in SIZES if size != 2000]
        axes.set_xticks(ticks, [f"{size:,}" for size in ticks])
        axes.set_xlabel("rows, m")
        axes.minorticks_off()
        axes.grid(color="#E5E5E5")
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(frameon=False)
    target.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(target, dpi=130)


if __name__ == "__main__":
    main()
