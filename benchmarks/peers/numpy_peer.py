"""Plain NumPy loops over the steps, vectorised over the paths."""

import math
from collections.abc import Callable
from functools import partial

import biases
import numpy as np
from biases import Array
from peer import Estimate, Peer, Setting
from problems import Bond, Call, KnockOut, Problem

# Arrays of this many paths stay in the cache, and still hide the interpreter.
BATCH = 8192

Normals = Callable[[], Array]


def _bond(bond: Bond, steps: int, normals: Normals) -> Array:
    r, dt = bond.rate, bond.horizon / steps
    x, held = np.full(BATCH, r.start), np.full(BATCH, r.start)
    area = held / 2
    for _ in range(steps):
        x += r.kappa * dt * (r.theta - held) + r.xi * math.sqrt(dt) * np.sqrt(held) * normals()
        held = np.maximum(x, 0)
        area += held
    return np.exp(-dt * (area - held / 2))


def _call(call: Call, steps: int, normals: Normals) -> Array:
    v, dt = call.variance, call.horizon / steps
    x, log_return = np.full(BATCH, v.start), np.zeros(BATCH)
    for _ in range(steps):
        held = np.maximum(x, 0)
        root, z = np.sqrt(held * dt), normals()
        mixed = call.rho * z + math.sqrt(1 - call.rho**2) * normals()
        log_return += root * mixed - dt / 2 * held
        x += v.kappa * dt * (v.theta - held) + v.xi * root * z
    strike = call.strike * math.exp(-call.rate * call.horizon)
    return np.maximum(call.spot * np.exp(log_return) - strike, 0)


def _knock_out(option: KnockOut, steps: int, normals: Normals) -> Array:
    """Each path carries its chance to be alive, which varies less than a drawn crossing."""
    dt = option.horizon / steps
    height = np.full(BATCH, math.log(option.spot / option.barrier))
    alive, rebates = np.ones(BATCH), np.zeros(BATCH)
    for step in range(steps):
        move = option.log_drift * dt + option.sigma * math.sqrt(dt) * normals()
        after = np.maximum(height + move, 0)
        hit = alive * np.exp(-2 / (option.sigma**2 * dt) * height * after)
        rebates += math.exp(-option.rate * (step + 0.5) * dt) * hit
        alive -= hit
        height = after
    payoff: Array = np.maximum(option.barrier * np.exp(height) - option.strike, 0)
    return math.exp(-option.rate * option.horizon) * alive * payoff + option.rebate * rebates


def _runner(paths: Callable[[int, Normals], Array]) -> Callable[[Setting, int], Estimate]:
    # The fastest of NumPy's generators.
    generator = np.random.Generator(np.random.SFC64(1))

    def mirrored() -> Array:
        z = generator.standard_normal(BATCH // 2)
        return np.concatenate((z, -z))

    def run(setting: Setting, samples: int) -> Estimate:
        total, squares, count = 0.0, 0.0, 0
        while count < samples:
            if setting.antithetic:
                both = paths(setting.steps, mirrored)
                values = (both[: BATCH // 2] + both[BATCH // 2 :]) / 2
            else:
                values = paths(setting.steps, lambda: generator.standard_normal(BATCH))
            total += float(values.sum())
            squares += float(np.square(values).sum())
            count += len(values)
        return Estimate(total / count, squares / count - (total / count) ** 2)

    return run


def peer(problem: Problem) -> Peer:
    if isinstance(problem, Bond):
        bias = partial(biases.euler_bond, problem)
        return Peer("Euler", bias, _runner(partial(_bond, problem)))
    if isinstance(problem, Call):
        bias = partial(biases.euler_call, problem)
        return Peer("Euler", bias, _runner(partial(_call, problem)))
    bias = partial(biases.late_rebate, problem, paid_at=0.5)
    return Peer("bridge", bias, _runner(partial(_knock_out, problem)))
