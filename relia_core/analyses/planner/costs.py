"""The costs of a part: typed, or else from the log. The plant page and the planner share them."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from relia_core.analyses.planner import settings
from relia_core.analyses.planner.basis import Basis
from relia_core.answers.inputs import Inputs
from relia_core.answers.settings import Number
from relia_core.answers.sources import Source
from relia_core.errors import Unanswered
from relia_core.formatting import money
from relia_core.maintenance.advice import Costs
from relia_core.maintenance.plant.records import PartHistory, Plant
from relia_core.notes import Note

Amount = Number[float | None]
NO_PRICE = Note(
    "downtime-not-priced",
    "Downtime has no price yet, so failures look cheaper than they are, and planned work less"
    " worthwhile.",
)


@dataclass(frozen=True, eq=False)
class CostSettings:
    """A setting for each field of ``Costs``, and what the log gives where one is left empty."""

    fields: dict[str, Amount]
    logged: dict[str, float | None]

    def costs(self, inputs: Inputs, shown: Collection[str] = ()) -> Costs:
        """Only the ``shown`` fields get a control."""
        values = {}
        for name, setting in self.fields.items():
            typed = inputs[setting] if name in shown else inputs.unseen(setting)
            values[name] = typed or self.logged.get(name)
        detection = (
            inputs[settings.DETECTION]
            if "detection" in shown
            else inputs.unseen(settings.DETECTION)
        )
        return Costs(**values, detection=detection)


def downtime_price(inputs: Inputs, source: Source, plant: Plant, *, shown: bool) -> float | None:
    """None for a log without downtime."""
    if plant.orders.hours is None:
        return None
    setting = settings.DOWNTIME_PRICE.given(default=source.preset.get("downtime price"))
    return inputs[setting] if shown else inputs.unseen(setting)


def part_settings(
    group: str, unit: str, history: PartHistory | None, price: float | None, subject: str = ""
) -> CostSettings:
    """For one group of the life data. The ``subject`` stands before each label."""
    jobs = {"planned": history.planned, "failure": history.failure} if history else {}
    logged = {name: job.whole_cost(price) for name, job in jobs.items()}
    declared = {
        "planned": settings.PART_PLANNED_COST,
        "failure": settings.PART_FAILURE_COST,
        "inspection": settings.PART_INSPECTION_COST,
        "warning": settings.PART_WARNING,
    }
    fields = {
        name: setting.given(
            group,
            subject=subject and f"{subject}: ",
            unit=unit if name == "warning" else "",
            placeholder=f"{money(cost)}, from the log" if (cost := logged.get(name)) else None,
        )
        for name, setting in declared.items()
    }
    return CostSettings(fields, logged)


def choose_costs(
    inputs: Inputs, basis: Basis, shown: Collection[str]
) -> tuple[Costs, tuple[Note, ...]]:
    """The planner's costs, with their warnings. The user's own data gets no made-up ones."""
    typed = {
        "planned": settings.PLANNED_COST,
        "failure": settings.FAILURE_COST,
        "inspection": settings.INSPECTION_COST,
        "warning": settings.WARNING.in_unit(basis.unit),
    }
    chosen, notes, lives = CostSettings(typed, {}), [], basis.lives
    if lives:
        price = None
        if plant := lives.read.plant:
            price = downtime_price(inputs, lives.source, plant, shown="failure" in shown)
            notes = [NO_PRICE] if price is None and plant.orders.hours is not None else []
        chosen = part_settings(lives.group or "", basis.unit, basis.history, price)
        if lives.source.example and not any(chosen.logged.values()):
            fields = {
                name: replace(one, default=typed[name].default)
                for name, one in chosen.fields.items()
            }
            chosen = CostSettings(fields, {})
    costs, prices = (
        chosen.costs(inputs, shown),
        [chosen.fields[one] for one in ("planned", "failure")],
    )
    if all(map(inputs.is_set, prices)):
        return costs, ()
    is_example = lives and lives.source.example
    if not is_example and any(one.default and not inputs.is_set(one) for one in prices):
        notes = [Note("example-costs", "The costs are examples until you have typed both.")]
    return costs, tuple(notes)


def required(costs: Costs) -> tuple[float, float]:
    """The costs of a planned replacement and of a failure, or a request for them."""
    if costs.planned and costs.failure:
        return costs.planned, costs.failure
    jobs = {"a planned replacement": costs.planned, "a failure": costs.failure}
    missing = " and of ".join(job for job, cost in jobs.items() if not cost)
    raise Unanswered(f"Type the whole cost of {missing}, downtime included.")
