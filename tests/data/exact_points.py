"""Writes exact_points.csv: points of hard cases, from the textbook laws at 30 digits.

usage: python exact_points.py > exact_points.csv    (needs mpmath; takes a few minutes)
"""

from __future__ import annotations

from collections.abc import Callable

from mpmath import atan, cos, expj, findroot, linspace, mp, mpc, mpf, nstr, pi, quad, sin, sqrt

mp.dps = 30
Function = Callable[[mpf], mpf]

# The integral of each shape from 0.
SHAPES: dict[str, Function] = {
    "circular_arc": lambda t: 0 * t,
    "clothoid": lambda t: t**2 / 2,
    "helmert": lambda t: 2 * t**3 / 3 if t <= 0.5 else t - mpf(1) / 2 + 2 * (1 - t) ** 3 / 3,
    "bloss": lambda t: t**3 - t**4 / 2,
    "cosine": lambda t: (t - sin(pi * t) / pi) / 2,
    "sine": lambda t: t**2 / 2 + (cos(2 * pi * t) - 1) / (4 * pi**2),
    "viennese_bend": lambda t: t**5 * (7 - 14 * t + 10 * t**2 - 5 * t**3 / 2),
}
# start radius, end radius, length; 0 is straight
PLANS = [(0, 300, 100), (-250, 400, 180), (0, 10, 10000), (-10, 12, 10000), (-5000, 0, 10000), (10, -10, 20)]
NEARLY_EQUAL = (1000, 1000.001, 500)
# A Viennese bend is given a centre of gravity of 1.8 m, and the right rail rises by 0.15 m of 1.5.
LEAN = mpf("1.8") * mpf("0.1")
SHARES = (mpf(3) / 8, mpf(3) / 4, mpf(1))


def path(direction: Function, marks: list[mpf], panel: mpf) -> list[mpc]:
    points, point = [], mpc(0)
    for start, end in zip(marks, marks[1:], strict=False):
        knots = linspace(start, end, int((end - start) / panel) + 2)
        point += quad(lambda s: expj(direction(s)), knots, method="gauss-legendre")
        points.append(point)
    return points


def spiral(kind: str, first: mpf, last: mpf, length: mpf) -> list[mpc]:
    def direction(s: mpf) -> mpf:
        t = s / length
        swing = 140 * LEAN / length * (t * (1 - t)) ** 3 if kind == "viennese_bend" else 0
        return first * s + (last - first) * length * SHAPES[kind](t) - swing

    marks = [length * share for share in (0, SHARES[0], mpf(1) / 2, *SHARES[1:])]
    points = path(direction, marks, min(length / 8, 2 / max(abs(first), abs(last))))
    return [points[0], *points[2:]]


def cubic(first: mpf, last: mpf, length: mpf) -> list[mpc]:
    a, entry = (last - first) / length / 6, first * length / (last - first)

    def x_at(arc: mpf) -> mpf:
        def excess(x: mpf) -> mpf:
            return quad(lambda u: sqrt(1 + (3 * a * u**2) ** 2), [0, x / 64, x / 16, x / 4, x / 2, x]) - abs(arc)

        reach = min(abs(arc), (abs(arc) / abs(a)) ** (mpf(1) / 3))
        return mp.sign(arc) * findroot(excess, (reach / 2, reach), solver="anderson", tol=1e-36) if arc else mpf(0)

    start, *xs = (x_at(entry + length * share) for share in (0, *SHARES))
    return [mpc(x - start, a * (x**3 - start**3)) * expj(-atan(3 * a * start**2)) for x in xs]


def heights(kind: str, first: mpf, last: mpf, length: mpf) -> list[mpf]:
    """A clothoid starts straight."""
    low, high = atan(first), atan(last)
    if kind == "parabolic_arc":
        return [length * (first * t + (last - first) * t**2 / 2) for t in SHARES]
    if kind == "circular_arc":
        radius = length / (sin(high) - sin(low))
        return [radius * (cos(low) - sqrt(1 - (sin(low) + length * t / radius) ** 2)) for t in SHARES]

    def way(t: mpf) -> mpc:
        return quad(lambda u: expj(low + (high - low) * u**2), [0, t])

    whole = way(mpf(1)).real
    places = [findroot(lambda t, share=share: way(t).real - share * whole, share) for share in SHARES]
    return [length / whole * way(t).imag for t in places]


def main() -> None:
    print("layout,type,start,end,length,distance,x,y")
    for kind in [*SHAPES, "cubic"]:
        arcs = [(10, 10, 10000), (-1e7, -1e7, 10000)]
        for start, end, length in arcs if kind == "circular_arc" else [*PLANS, NEARLY_EQUAL]:
            values = (*(1 / mpf(radius) if radius else mpf(0) for radius in (start, end)), mpf(length))
            points = cubic(*values) if kind == "cubic" else spiral(kind, *values)
            for share, point in zip(SHARES, points, strict=True):
                x, y = nstr(point.real, 19), nstr(point.imag, 19)
                print(f"horizontal,{kind},{start},{end},{length},{float(share * length)},{x},{y}")
    for kind in ("parabolic_arc", "circular_arc", "clothoid"):
        for start, end, length in [(0.02, -0.035, 10000), (-1.0, 0.5, 100), (0.01, 0.0100001, 10000), (0, 2, 9)]:
            for share, height in zip(SHARES, heights(kind, mpf(start), mpf(end), mpf(length)), strict=True):
                distance = float(share * length)
                print(f"vertical,{kind},{start},{end},{length},{distance},{distance},{nstr(height, 19)}")


if __name__ == "__main__":
    main()
