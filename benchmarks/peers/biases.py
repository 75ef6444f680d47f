"""The true bias of each peer's steps, by quadrature.

Sampling a bias to a tenth of the bound would take ten times as long as the run that is timed,
and c/steps overstates it for schemes of higher order.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from problems import Bond, Call, KnockOut, SquareRoot

Array = NDArray[np.float64]

# The states v = s |s| are densest at 0, where a step is least smooth.
ROOTS = np.linspace(-0.8, 1.4, 221)
STATES = (ROOTS * np.abs(ROOTS))[:, None]
NORMALS = np.linspace(-6.5, 6.5, 131)
WEIGHTS = np.exp(-(NORMALS**2) / 2) / np.exp(-(NORMALS**2) / 2).sum()


def _cubic(v: Array) -> tuple[NDArray[np.int64], Array]:
    """The four states around each v and their Lagrange weights, along a new first axis."""
    place = (np.sign(v) * np.sqrt(np.abs(v)) - ROOTS[0]) / (ROOTS[1] - ROOTS[0])
    place = np.clip(place, 1, len(ROOTS) - 3)
    below = place.astype(np.int64)
    t = place - below
    weights = [
        -t * (t - 1) * (t - 2) / 6,
        (t + 1) * (t - 1) * (t - 2) / 2,
        -(t + 1) * t * (t - 2) / 2,
        (t + 1) * t * (t - 1) / 6,
    ]
    return np.stack([below + offset for offset in range(-1, 3)]), np.stack(weights)


def _transform(
    start: float, steps: int, after: Array, mean: Array, variance: Array
) -> Callable[[complex], complex]:
    """w -> E exp(w X), where each step adds a normal number to X, given the move of v.

    The arrays hold one step, from each of STATES under each of NORMALS.
    """
    size = len(ROOTS)
    columns, shares = _cubic(after)
    cells = (np.arange(size)[:, None] * size + columns).ravel()
    around, weights = _cubic(np.array(start))

    def at(w: complex) -> complex:
        terms = (shares * (WEIGHTS * np.exp(w * mean + w * w / 2 * variance))).ravel()
        real, imaginary = (np.bincount(cells, part, size**2) for part in (terms.real, terms.imag))
        step = (real + 1j * imaginary).reshape(size, size)
        values = np.ones(size, dtype=np.complex128)
        for _ in range(steps):
            values = step @ values
        return complex(weights @ values[around])

    return at


def _euler(v: SquareRoot, dt: float) -> tuple[Array, Array]:
    """The truncated states, and where a step takes them."""
    held = np.maximum(STATES, 0)
    return held, STATES + v.kappa * (v.theta - held) * dt + v.xi * np.sqrt(held * dt) * NORMALS


def _call_bias(call: Call, transform: Callable[[complex], complex]) -> float:
    """Lewis's integral for X = log(S / forward), by trapezoids in s, where u = sinh(s) / 2."""
    forward, width = call.spot * math.exp(call.rate * call.horizon), 0.2
    integral = 0.0
    for node in range(27):
        u = math.sinh(node * width) / 2
        wave = (forward / call.strike) ** (1j * u) * transform(0.5 + 1j * u)
        integral += (2 if node else 1) * width * wave.real / math.cosh(node * width)
    value = forward - math.sqrt(forward * call.strike) / math.pi * integral
    return math.exp(-call.rate * call.horizon) * value - call.truth


def euler_bond(bond: Bond, steps: int) -> float:
    dt = bond.horizon / steps
    held, after = _euler(bond.rate, dt)
    area = (held + np.maximum(after, 0)) * dt / 2
    transform = _transform(bond.rate.start, steps, after, area, np.zeros_like(area))
    return transform(-1).real - bond.truth


def euler_call(call: Call, steps: int) -> float:
    dt = call.horizon / steps
    held, after = _euler(call.variance, dt)
    mean = call.rho * np.sqrt(held * dt) * NORMALS - held * dt / 2
    variance = (1 - call.rho**2) * held * dt
    return _call_bias(call, _transform(call.variance.start, steps, after, mean, variance))


def quadratic_call(call: Call, steps: int) -> float:
    """Andersen's quadratic-exponential scheme with the martingale correction."""
    v, dt, held = call.variance, call.horizon / steps, np.maximum(STATES, 0)
    decay = math.exp(-v.kappa * dt)
    m = v.theta + (held - v.theta) * decay
    psi = v.xi**2 * (1 - decay) / v.kappa * (held * decay + v.theta * (1 - decay) / 2) / m**2
    if psi.max() >= 1.5:
        raise ValueError("these parameters need the exponential branch of the scheme")
    b2 = 2 / psi - 1 + np.sqrt(2 / psi * (2 / psi - 1))
    a = m / (1 + b2)
    after = a * (np.sqrt(b2) + NORMALS) ** 2
    k2 = dt / 2 * (v.kappa * call.rho / v.xi - 0.5) + call.rho / v.xi
    k3 = dt / 2 * (1 - call.rho**2)
    tilt = (k2 + k3 / 2) * a
    mean = np.log(1 - 2 * tilt) / 2 - tilt * b2 / (1 - 2 * tilt) - k3 / 2 * held + k2 * after
    return _call_bias(call, _transform(v.start, steps, after, mean, k3 * (held + after)))


def late_rebate(option: KnockOut, steps: int, paid_at: float) -> float:
    """The bridge is exact but for the rebate, which is paid at this share of the hit's step."""
    gap, drift = math.log(option.barrier / option.spot), option.log_drift

    def hit_by(t: float) -> float:
        if t == 0:
            return 0.0
        scale = option.sigma * math.sqrt(2 * t)
        mirrored = math.exp(2 * drift * gap / option.sigma**2)
        direct = math.erfc((drift * t - gap) / scale)
        return (direct + mirrored * math.erfc(-(drift * t + gap) / scale)) / 2

    def discount(count: int, share: float) -> float:
        dt = option.horizon / count
        return sum(
            (hit_by((k + 1) * dt) - hit_by(k * dt)) * math.exp(-option.rate * (k + share) * dt)
            for k in range(count)
        )

    return option.rebate * (discount(steps, paid_at) - discount(10_000, 0.5))
