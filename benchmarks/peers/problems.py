"""The three problems, read from the job files that mlp solves."""

import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class SquareRoot:
    """dv = kappa (theta - v) dt + xi sqrt(v) dW."""

    start: float
    kappa: float
    theta: float
    xi: float


@dataclass(frozen=True)
class Bond:
    truth: float
    horizon: float
    rate: SquareRoot


@dataclass(frozen=True)
class Call:
    truth: float
    horizon: float
    spot: float
    strike: float
    rate: float
    variance: SquareRoot
    rho: float


@dataclass(frozen=True)
class KnockOut:
    truth: float
    horizon: float
    spot: float
    strike: float
    rate: float
    dividend: float
    sigma: float
    barrier: float
    rebate: float

    @property
    def log_drift(self) -> float:
        return self.rate - self.dividend - self.sigma**2 / 2


Problem = Bond | Call | KnockOut


def read(name: str) -> Problem:
    job = tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))
    truth, horizon = job["reference"]["value"], job["equation"]["horizon"]
    x, p, process = job["at"]["x"], job["parameters"], job["process"]
    if name == "cir-bond":
        return Bond(truth, horizon, SquareRoot(x, p["kappa"], p["theta"], p["xi"]))
    if name == "heston-call":
        variance = SquareRoot(x[1], p["kappa"], p["theta"], p["xi"])
        return Call(truth, horizon, x[0], p["K"], p["r"], variance, process["correlation"])
    barrier, rebate = job["domain"]["lower"], job["domain"]["value"]
    return KnockOut(truth, horizon, x, p["K"], p["r"], p["q"], process["sigma"], barrier, rebate)
