"""The errors whose message is written for the user."""

from collections.abc import Collection

from relia_core.arrays import Array


class ReliaError(ValueError):
    """A request that Relia cannot carry out. The message says why."""


class DataError(ReliaError):
    """The data is unreadable or impossible. The message names the row, column or cause."""


class RowError(DataError):
    """Impossible values in some rows. A file reader turns ``rows`` into the file's numbers."""

    def __init__(self, rows: Array, problem: str) -> None:
        self.rows, self.problem = rows, problem
        more = f" (and {len(rows) - 1:,} more)" if len(rows) > 1 else ""
        super().__init__(f"Row {rows[0] + 1}{more}: {problem}")


class NoEstimateError(ReliaError):
    """The data is valid, but does not determine the model that was asked for."""


class NoShapeError(NoEstimateError):
    """The lives do not determine a shape, but Weibayes can work with an assumed one."""


class Unanswered(ReliaError):
    """Nothing is wrong, but the analysis needs something from the user before it can go on."""


def require_choice(what: str, value: str, choices: Collection[str]) -> None:
    """Refuse a setting that is not one of the choices, and list them."""
    if value not in choices:
        raise ReliaError(f"Unknown {what} '{value}'. Choose from: {', '.join(choices)}.")


def require_fraction(what: str, value: float) -> None:
    """Refuse a probability outside (0, 1), which is usually a percentage."""
    if not 0 < value < 1:
        raise ReliaError(f"{what} must lie between 0 and 1 (0.9 for 90 %), not {value:g}.")


def require_positive(what: str, value: float) -> None:
    """Refuse zero, a negative number, infinity and NaN."""
    if not 0 < value < float("inf"):
        raise ReliaError(f"{what} must be a number above 0, not {value:g}.")


def require_shares(shares: Collection[float]) -> None:
    """Refuse shares of time that are missing, negative, or do not make a whole."""
    if not all(share >= 0 for share in shares) or abs(sum(shares) - 1) > 1e-6:
        raise ReliaError("The states' shares must all be given, and add up to 100 %.")
