"""Works a check's formula out from its terms, as its reader would."""

import pytest


def assert_follows(check):
    def value(text):
        python = text.replace("·", "*").replace("−", "-").replace("^", "**")
        return eval(python, {"__builtins__": {}, "min": min, "max": max}, dict(check.terms))

    inequality, *definitions = check.formula.split(";")
    demand, capacity = map(value, inequality.split("≤"))
    assert (max(demand, 0), capacity) == pytest.approx((check.demand, check.capacity)), check.name
    for definition in definitions:
        symbol, worked = map(value, definition.split("="))
        assert symbol == pytest.approx(worked), definition
