"""Prints, as JSON, the time that a peer needs for a 95% bound, at its cheapest setting."""

import argparse
import importlib
import json
import math
import statistics
import time
from dataclasses import dataclass

import problems
from peer import Peer, Setting

Z = 1.96
STEPS = sorted({round(2 ** (k / 3)) for k in range(37)})
FINALISTS = 3
RUNS = 5

# Whole batches of the NumPy loops, so that they take no more samples than they are asked for.
UNIT = 8192


@dataclass(frozen=True)
class Timing:
    samples: int
    seconds: float
    mean: float
    variance: float

    def seconds_to(self, standard_error: float) -> float:
        return self.seconds / self.samples * self.variance / standard_error**2

    def samples_in(self, seconds: float) -> int:
        return UNIT * math.ceil(seconds / self.seconds * self.samples / UNIT)


def timed(peer: Peer, setting: Setting, samples: int) -> Timing:
    start = time.perf_counter()
    estimate = peer.run(setting, samples)
    return Timing(samples, time.perf_counter() - start, estimate.mean, estimate.variance)


def promising_steps(peer: Peer, bound: float) -> dict[int, float]:
    """The step counts that need the fewest draws at a given variance, with their biases."""
    biases: dict[int, float] = {}
    draws: dict[int, float] = {}
    for steps in STEPS:
        if steps / bound**2 > min(draws.values(), default=math.inf):
            break
        bias = biases[steps] = peer.bias(steps)
        if abs(bias) < bound:
            draws[steps] = steps / (bound - abs(bias)) ** 2
    if not draws:
        raise ValueError(f"the bias of {STEPS[-1]} steps is still above {bound}")
    return {steps: biases[steps] for steps in sorted(draws, key=draws.__getitem__)[:FINALISTS]}


def measure(peer: Peer, truth: float, bound: float, seconds: float) -> dict[str, object]:
    biases = promising_steps(peer, bound)
    pilots: dict[Setting, Timing] = {}
    for setting in (Setting(steps, mirror) for steps in biases for mirror in (False, True)):
        pilots[setting] = timed(peer, setting, timed(peer, setting, UNIT).samples_in(seconds / 2))

    def allowed_error(setting: Setting) -> float:
        return (bound - abs(biases[setting.steps])) / Z

    best = min(pilots, key=lambda setting: pilots[setting].seconds_to(allowed_error(setting)))
    samples = pilots[best].samples_in(seconds)
    runs = [timed(peer, best, samples) for _ in range(RUNS)]
    typical = Timing(
        samples,
        statistics.median(run.seconds for run in runs),
        statistics.fmean(run.mean for run in runs),
        statistics.fmean(run.variance for run in runs),
    )
    standard_error = math.sqrt(typical.variance / (RUNS * samples))
    return {
        "scheme": peer.scheme,
        "steps": best.steps,
        "antithetic": best.antithetic,
        "bias": biases[best.steps],
        "samples": typical.variance / allowed_error(best) ** 2,
        "seconds": typical.seconds_to(allowed_error(best)),
        "deviation": (typical.mean - truth - biases[best.steps]) / standard_error,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=["numpy", "quantlib"])
    parser.add_argument("problem", choices=["cir-bond", "heston-call", "knock-out"])
    parser.add_argument("bound", type=float)
    parser.add_argument("seconds", type=float, help="of each timed run")
    arguments = parser.parse_args()
    problem = problems.read(arguments.problem)
    # By name, since the other peer may not be installed.
    peer: Peer | None = importlib.import_module(f"{arguments.peer}_peer").peer(problem)
    print(json.dumps(peer and measure(peer, problem.truth, arguments.bound, arguments.seconds)))


if __name__ == "__main__":
    main()
