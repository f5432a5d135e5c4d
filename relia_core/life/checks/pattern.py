"""The pattern of failure that the bounds on a Weibull's β show."""

# Bounds on β inside this range show a nearly constant rate, not just a lack of evidence.
_NEARLY_RANDOM = (0.7, 1.4)


def failure_pattern(lower: float, upper: float) -> str:
    """'wear-out', 'early-failures', 'random' or 'unclear'."""
    if lower > 1:
        return "wear-out"
    if upper < 1:
        return "early-failures"
    return "random" if _NEARLY_RANDOM[0] < lower and upper < _NEARLY_RANDOM[1] else "unclear"
