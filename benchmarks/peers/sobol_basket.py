"""QuantLib's Sobol' engine on a call on a basket of 30 assets.

The terms are those of cases/digits/basket-30. It prints the value as JSON.
"""

import argparse
import json
import tomllib
from pathlib import Path

import QuantLib as ql
from quantlib_peer import DAY_COUNT, TODAY, curve

JOB = Path(__file__).parents[2] / "cases/digits/basket-30.toml"
# These stand in the job's formulas.
STRIKE = 1.0
LEAST_VOLATILITY = 0.15
RANGE_OF_VOLATILITIES = 0.2


def price(points: int) -> float:
    job = tomllib.loads(JOB.read_text())
    assets = job["equation"]["dimension"]
    ql.Settings.instance().evaluationDate = TODAY
    shares = []
    for i in range(assets):
        sigma = LEAST_VOLATILITY + RANGE_OF_VOLATILITIES * i / (assets - 1)
        volatility = ql.BlackConstantVol(TODAY, ql.NullCalendar(), sigma, DAY_COUNT)
        shares.append(
            ql.BlackScholesProcess(
                ql.QuoteHandle(ql.SimpleQuote(job["at"]["x"])),
                curve(job["process"]["drift"]),
                ql.BlackVolTermStructureHandle(volatility),
            )
        )
    rho = job["process"]["correlation"]
    correlation = [[1.0 if i == j else rho for j in range(assets)] for i in range(assets)]
    option = ql.BasketOption(
        ql.AverageBasketPayoff(ql.PlainVanillaPayoff(ql.Option.Call, STRIKE), assets),
        ql.EuropeanExercise(TODAY + 360 * job["equation"]["horizon"]),
    )
    option.setPricingEngine(
        ql.MCEuropeanBasketEngine(
            ql.StochasticProcessArray(shares, correlation),
            "lowdiscrepancy",
            timeSteps=1,
            requiredSamples=points,
        )
    )
    return float(option.NPV())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("points", type=int)
    print(json.dumps({"value": price(parser.parse_args().points)}))
