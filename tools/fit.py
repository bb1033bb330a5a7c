#!/usr/bin/env python3
"""Fits the default rules to the tables of tools/data, and prints the code's constants beside them.

usage: tools/fit.py [step|settling|spectral|multiblock|source|multipoles|points|shells|gain]...
"""

import re
import sys

import numpy as np
from scipy.optimize import curve_fit

from common import eigenvalues, longest_step, shipped_scheme, source, stability_polynomial, table


def show(meaning, fitted, rules, text):
    """In the text of a rule, # marks the constant and ~ any other number."""
    pattern = re.escape(text).replace(r"\#", "([0-9.]+)").replace(r"\~", "[0-9.]+")
    found = re.search(pattern, source(f"defaults/{rules}Rules"))
    print(f"  {meaning:62} {fitted:8.3g} {found.group(1) if found else 'not found':>9}")


def digits(error):
    """The accuracy that an error meets. The rules aim at a third of the accuracy."""
    return -np.log10(3 * error)


def step():
    rows = table("spectrum")
    grids = [rows[rows["grid"] == g] for g in np.unique(rows["grid"])]
    for operator, scheme, form in ("graded", "TWELVE", "# : ~"), ("8-4", "FIVE", "~ : #"):
        polynomial = stability_polynomial(*shipped_scheme(scheme + "_STAGE"))
        own = [g for g in grids if g["operator"][0] == operator]
        limit = np.array([longest_step(polynomial, eigenvalues(g)) for g in own])
        first = np.array([g[0] for g in own])
        rates = np.array([first["angular_rate"], first["radial_rate"]])
        still = first["spin"] == 0

        def model(rates, angular, radial):
            return -np.log(np.hypot(angular * rates[0], radial * rates[1]))

        factors = curve_fit(model, rates[:, still], np.log(limit[still]), [0.1, 0.5])[0]
        for axis, factor in zip(("angular", "radial"), factors):
            show(f"{operator}: {axis} stiffness", factor, "Multiblock", f"{axis} = (graded ? {form})")
        if not still.all():
            loss = 1 - limit[~still] / np.exp(model(rates[:, ~still], *factors))
            power = first["spin"][~still] ** 12
            show("loss of step near extremal spin", loss @ power / (power @ power), "Multiblock", "(1 - # * ")
        print(f"  {operator}: the default steps are at most {max(first['step'] / limit):.2f} of the limit")


def settling():
    rows = table("settling")
    plain = rows[rows["tail_time"] == 0]
    # The ringing sets the time close to the hole, and the dipole's tail further out.
    near, far = plain[(plain["radius"] < 10) & (plain["digits"] < 5)], plain[plain["radius"] >= 10]
    slope, start = np.polyfit(near["digits"], near["time"] - 0.6 * near["period"], 1)
    show("ringing: time at no digits", start, "Time", "(# + ~ * digits)")
    show("ringing: time for each digit", slope, "Time", "(~ + # * digits)")
    growth, turns = np.exp(np.polyfit(far["digits"] - 2, np.log(far["time"] / far["period"]), 1))
    show("plain ramp: turns for two digits", turns, "Time", "> 0 ? # : ")
    show("plain ramp: growth for each digit", growth, "Time", "pow(#, digits - 2)")
    shaped = rows[(rows["tail_time"] > 0) & (rows["radius"] == 20)]
    best = [min(shaped["time"][shaped["digits"] == d]) / shaped["period"][0] for d in (3, 4, 5)]
    growth, turns = np.exp(np.polyfit([-1, 0, 1], np.log(best), 1))
    show("shaped ramp: turns for four digits", turns, "Time", "max(~, # * StrictMath")
    show("shaped ramp: growth for each digit", growth, "Time", "pow(#, digits - 4)")


def spectral():
    rows = table("spectral")

    def line(varied, radius):
        own = rows[(rows["varied"] == varied) & (rows["radius"] == radius)]
        return np.polyfit(digits(own["error"]), own[varied], 1)

    near, far, radial = line("latitudes", 10), line("latitudes", 20), line("shell_points", 10)
    show("latitudes at no digits", near[1], "Spectral", "max(# + ~ * digits")
    show("latitudes for each digit", near[0], "Spectral", "max(~ + # * digits")
    show("points in a shell at no digits", radial[1], "Spectral", "((# + ~ * digits")
    show("points in a shell for each digit", radial[0], "Spectral", "((~ + # * digits")
    growth = np.log2(np.polyval(far, 3) / np.polyval(near, 3))
    show("power of the radius", growth, "Spectral", "/ 10), #)")


def multiblock():
    rows = table("multiblock")
    ten = rows[rows["radius"] == 10]
    rate, log_cells = np.polyfit(digits(ten["error"]) - 2, np.log((ten["angular_points"] - 3) / 2), 1)
    show("half the points of an edge for two digits, less 1.5", np.exp(log_cells), "Multiblock", "round(# * fineness)")
    show("logarithm of the refinement for each digit", rate, "Multiblock", "digits * (# + ")
    outer = rows[(rows["angular_points"] == 21) & (rows["radius"] >= 10)]
    power = -rate * np.polyfit(np.log(outer["radius"]), digits(outer["error"]), 1)[0]
    show("power of the radius", power, "Multiblock", "/ 10, #)")


def source_lengths():
    rows = table("source")

    def best(varied):
        own = rows[rows["varied"] == varied]
        lengths = np.linspace(min(own["length"]), max(own["length"]), 200)
        parabola = np.polyfit(own["length"], np.log(own["error"]), 2)
        return lengths[np.polyval(parabola, lengths).argmin()]

    taper = best("taper")
    show("taper of least error at order 7", taper, "Source", "return # - ")
    show("window's end of least error on a circle, less 1.4", best("window_end") - 1.4, "Source", "(# + 1.4 * ")
    limits = table("taper")

    def longest(point, distant, fall, shortening):
        order, r = point
        return distant * (1 - fall * (order - 7)) * r**3 / (r**3 + shortening)

    _, fall, shortening = curve_fit(longest, (limits["order"], limits["radius"]), limits["longest"], [1, 0.05, 20])[0]
    show("its fall for each order, as the longest allowed falls", taper * fall, "Source", "~ - # * Math.max")
    show("its shortening near the hole, as the longest allowed shortens", shortening, "Source", "SHORTENING = #")


def multipoles():
    rows = table("multipoles")
    ratios = []
    for radius in np.unique(rows["radius"]):
        own = rows[rows["radius"] == radius]
        ratios.append(np.exp(np.polyfit(own["l"], np.log(own["power"]), 1)[0] / 2) / own["speed"][0])
    show("ratio of successive multipoles over the speed", max(ratios), "Observer", "min(~, # * orbit")


def points():
    rows = table("points")
    ten, narrow = rows[0], rows[rows["spin"] > 0]
    show("radial points for two digits", ten["radial_points"], "Multiblock", "reachesInfinity ? # :")
    fineness = (narrow["angular_points"] - 3) / (ten["angular_points"] - 3)
    power, offset = np.polyfit(np.log(narrow["narrowing"]), np.log(fineness), 1)
    show("narrowing that costs no points", np.exp(-offset / power), "Multiblock", "FREE_NARROWING = #")
    show("power of the narrowing", power, "Multiblock", "FREE_NARROWING, #)")
    wide = rows[rows["spin"] == 0]
    growth = np.polyfit(np.log(wide["apoapsis"]), np.log(wide["radial_points"]), 1)[0]
    print(f"  at p = 10 the radial points grow as the power {growth:.2f} of the apoapsis")


def shells():
    rows = table("shells")
    for region, constant in ("orbit", "ORBIT_RATIO"), ("window", "SOURCE_RATIO"):
        own = rows[rows["region"] == region]
        parabola = np.polyfit(np.log(own["ratio"]), np.log(own["radial_points"]), 2)
        best = np.exp(-parabola[1] / (2 * parabola[0]))
        show(f"ratio that needs the fewest points, across the {region}", best, "Spectral", f"{constant} = #")


def gain():
    """The most that a shell of 16 points magnifies a wave which a time step neither damps nor grows."""
    degree = 15
    legendre = np.polynomial.Legendre.basis(degree)
    x = np.r_[-1, legendre.deriv().roots(), 1]
    derivative = np.outer(legendre(x), 1 / legendre(x)) / (x[:, None] - x + np.eye(degree + 1))
    derivative -= np.diag(derivative.sum(axis=1))
    polynomial = stability_polynomial(*shipped_scheme("FIVE_STAGE"))
    neutral = np.concatenate([(polynomial - np.exp(1j * t)).roots() for t in np.linspace(0, np.pi, 200)])
    rate = 0.081 * degree**2 + 2.5  # LobattoBasis.advectionRate

    def outflow(z):
        return abs(np.linalg.solve(z * np.eye(degree) + derivative[1:, 1:], derivative[1:, 0])[-1])

    courant = np.linspace(2.45, 3, 12)
    slope, free = np.polyfit([np.log(max(map(outflow, neutral * rate / c))) for c in courant], courant, 1)
    show("Courant number with no gain", free, "Shell", "return # + ~ * StrictMath.log(MOST_GAIN)")
    show("its rise with the logarithm of the gain", slope, "Shell", "# * StrictMath.log(MOST_GAIN)")


FITS = {
    "step": step,
    "settling": settling,
    "spectral": spectral,
    "multiblock": multiblock,
    "source": source_lengths,
    "multipoles": multipoles,
    "points": points,
    "shells": shells,
    "gain": gain,
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(FITS):
        raise SystemExit(__doc__)
    for name in sys.argv[1:] or FITS:
        print(f"{name:64} {'fitted':>8} {'in code':>9}")
        FITS[name]()
