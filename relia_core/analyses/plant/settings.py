"""The settings of the plant page. It shares the costs and the terms for spares with the planner."""

from relia_core.answers.settings import Choice, Day, Number

KIND_OF_DATA = Choice[str](
    "plant.data",
    "Kind of data",
    options={"log": "Work-order log", "repairs": "Ages at each repair"},
    place="data",
    help="A table of each asset's ages at its failures gives the trend of repairs only.",
)
PAST = Choice[str](
    "plant.past",
    "Where it hurts, over",
    options={
        "all": "The whole log",
        "3": "The last 3 months",
        "12": "The last 12 months",
        "36": "The last 3 years",
        "dates": "Chosen dates",
    },
    place="sidebar",
    help="The advice and the trends always rest on the whole log.",
)
FIRST_DAY = Day("lives.first day", "From", place="sidebar")
LAST_DAY = Day("lives.last day", "To", place="sidebar")
MEASURE = Choice[str]("plant.measure", "Rank by", place="sidebar")
PERIOD = Choice[int](
    "plant.period", "Plan by", 3, {1: "Month", 3: "Quarter", 12: "Year"}, place="sidebar"
)
PERIODS = Number("plant.periods", "Periods ahead", 4, 1, 24, place="sidebar")
COMPONENT = Choice[str]("lives.costs of", "Component")
