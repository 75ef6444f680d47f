"""QuantLib's Monte Carlo engines on pseudo-random numbers. Their loops are all in C++."""

import itertools
from collections.abc import Callable
from functools import partial

import biases
import QuantLib as ql
from peer import Estimate, Peer, Setting
from problems import Bond, Call, KnockOut, Problem

TODAY = ql.Date(1, 1, 2025)
DAY_COUNT = ql.Actual360()


def curve(rate: float) -> ql.YieldTermStructureHandle:
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAY_COUNT))


def _terms(problem: Call | KnockOut) -> tuple[ql.Payoff, ql.Exercise]:
    expiry = TODAY + round(360 * problem.horizon)
    return ql.PlainVanillaPayoff(ql.Option.Call, problem.strike), ql.EuropeanExercise(expiry)


def _runner(
    option: ql.Instrument, engine: Callable[..., ql.PricingEngine]
) -> Callable[[Setting, int], Estimate]:
    seeds = itertools.count(1)

    def run(setting: Setting, samples: int) -> Estimate:
        option.setPricingEngine(
            engine(
                "pseudorandom",
                timeSteps=setting.steps,
                antitheticVariate=setting.antithetic,
                requiredSamples=samples,
                seed=next(seeds),
            )
        )
        return Estimate(option.NPV(), option.errorEstimate() ** 2 * samples)

    return run


def peer(problem: Problem) -> Peer | None:
    """None for the bond: a loop over generated paths would time Python, not QuantLib."""
    if isinstance(problem, Bond):
        return None
    ql.Settings.instance().evaluationDate = TODAY
    spot, rate = ql.QuoteHandle(ql.SimpleQuote(problem.spot)), curve(problem.rate)
    if isinstance(problem, Call):
        v, scheme = problem.variance, ql.HestonProcess.QuadraticExponentialMartingale
        heston = ql.HestonProcess(
            rate, curve(0), spot, v.start, v.kappa, v.theta, v.xi, problem.rho, scheme
        )
        run = _runner(
            ql.VanillaOption(*_terms(problem)), partial(ql.MCEuropeanHestonEngine, heston)
        )
        return Peer("quadratic-exponential", partial(biases.quadratic_call, problem), run)
    sigma = ql.BlackConstantVol(TODAY, ql.NullCalendar(), problem.sigma, DAY_COUNT)
    process = ql.BlackScholesMertonProcess(
        spot, curve(problem.dividend), rate, ql.BlackVolTermStructureHandle(sigma)
    )
    option = ql.BarrierOption(ql.Barrier.DownOut, problem.barrier, problem.rebate, *_terms(problem))
    run = _runner(option, partial(ql.MCBarrierEngine, process, isBiased=False))
    return Peer("bridge", partial(biases.late_rebate, problem, paid_at=1), run)
