"""What every peer offers."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Setting:
    steps: int
    antithetic: bool


@dataclass(frozen=True)
class Estimate:
    """The mean and the variance of samples. An antithetic pair is one sample."""

    mean: float
    variance: float


@dataclass(frozen=True)
class Peer:
    scheme: str
    bias: Callable[[int], float]
    """Takes the number of steps."""
    run: Callable[[Setting, int], Estimate]
    """Takes the number of samples, and uses new random numbers each time."""
