"""QuantLib's Longstaff-Schwartz engine on the Bermudan call on the best of five assets.

The terms are those of cases/dates/max-call-5. It prints a lower estimate as JSON.
"""

import argparse
import json
import time
import tomllib
from pathlib import Path

import QuantLib as ql
from quantlib_peer import DAY_COUNT, TODAY, curve

JOB = Path(__file__).parents[2] / "cases/dates/max-call-5.toml"
# These stand in the job's formulas.
RATE = 0.05
STRIKE = 100.0


def price(pairs: int) -> dict[str, float]:
    job = tomllib.loads(JOB.read_text())
    assets = job["equation"]["dimension"]
    ql.Settings.instance().evaluationDate = TODAY
    volatility = ql.BlackConstantVol(TODAY, ql.NullCalendar(), job["process"]["sigma"], DAY_COUNT)
    share = ql.BlackScholesMertonProcess(
        ql.QuoteHandle(ql.SimpleQuote(job["at"]["x"])),
        curve(RATE - job["process"]["drift"]),
        curve(RATE),
        ql.BlackVolTermStructureHandle(volatility),
    )
    independent = [[float(i == j) for j in range(assets)] for i in range(assets)]
    option = ql.BasketOption(
        ql.MaxBasketPayoff(ql.PlainVanillaPayoff(ql.Option.Call, STRIKE)),
        ql.AmericanExercise(TODAY, TODAY + 360 * job["equation"]["horizon"]),
    )
    # It may exercise after each step, so the steps are the dates.
    engine = ql.MCAmericanBasketEngine(
        ql.StochasticProcessArray([share] * assets, independent),
        "pseudorandom",
        timeSteps=job["exercise"]["times"]["count"] - 1,
        antitheticVariate=True,
        requiredSamples=pairs,
        nCalibrationSamples=pairs // 8,
        seed=1,
    )
    option.setPricingEngine(engine)
    start = time.perf_counter()
    value = option.NPV()
    return {"value": value, "error": option.errorEstimate(), "seconds": time.perf_counter() - start}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", type=int, help="of antithetic paths")
    print(json.dumps(price(parser.parse_args().pairs)))
