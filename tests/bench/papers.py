"""Rebuilds the central experiment of each paper, and prints our figure beside the paper's.

Usage: papers.py [FOLDER OF CLEAN PHOTOGRAPHS]
"""
import sys

import experiments
from pictures import read_folder


def show(title, ours, claim, theirs={}):
    print(f"\n{title}\n  The paper: {claim}")
    for name, figure in ours.items():
        print(f"  {name:34}{figure:7.2f}" + (f"   paper {theirs[name]:.2f}" if name in theirs else ""))


def main(folder=None):
    pictures = [each.astype(float) for each in read_folder(folder)] if folder else experiments.generated()
    show("Cooling (dB)", experiments.cooling(pictures), "no figures; a cooled scheme needs no stopping rule")
    show("Forward and backward", experiments.forward_backward(pictures), "no figures; it denoises and sharpens")
    show("Modified bias (dB)", experiments.bias(pictures), "plots only; the bias helps only with a prefilter")
    for p in 2, 3:
        show(f"Time formula, p = {p} (share of a pulse left)", experiments.pulses(p), "lower 0, higher near 1")
    show("Three-pixel scheme against the solver (levels)",
         {f"p = {p}": experiments.analytic_gap(p) for p in (1, 2, 3, 4)}, "plots only; they part as p grows")
    show("Fusion (dB)", experiments.fusion(), "on a pattern of its own", {
        "gentle branch": 27.54, "strong branch": 26.92, "fusion": 29.05,
        "coherence": 27.15, "trace": 27.77, "curvature": 27.42})
    show("Bidirectional, against the clean picture (dB)", experiments.bidirectional(pictures), "not measured")
    show("Bidirectional, against its input (dB)", experiments.fidelity(pictures), "the means of its Table 2",
         {"alvarez-mazorra": 27.31, "coupled": 25.62, "adaptive": 35.92, "bidirectional": 41.03})


if __name__ == "__main__":
    main(*sys.argv[1:])
