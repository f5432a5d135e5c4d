"""Report items from a study's answers, and the same items worked out again."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from relia_core.analyses.catalogue import ANALYSES
from relia_core.analyses.settings import CURRENCY, REPORT_AUTHOR, REPORT_NOTES, REPORT_TITLE
from relia_core.answers.answer import Answer
from relia_core.answers.described import DataFile
from relia_core.answers.settings import SavedSetting
from relia_core.answers.sources import Slot, Source
from relia_core.documents.collecting import collect
from relia_core.documents.content import Entry, Item, Recipe, Report
from relia_core.errors import ReliaError
from relia_core.formatting import listing
from relia_core.study.study import Study


@dataclass(frozen=True)
class Outdated:
    """Why an item does not show the study's present data, and whether it can be made to."""

    text: str
    can_rework: bool


def recipe_of(study: Study, analysis: str, tab: str | None, answers: Sequence[Answer]) -> Recipe:
    """How these answers were made. Call it before the study changes."""
    keys = dict.fromkeys(chosen.setting.key for answer in answers for chosen in answer.chosen)
    settings = [
        SavedSetting(key[0], study.settings[key], key[1:]) for key in keys if key in study.settings
    ]
    data = {slot: one.described for answer in answers for slot, one in answer.sources.items()}
    lives = {name: life for answer in answers for name, life in answer.known_lives.items()}
    return Recipe(analysis, tab, "", tuple(settings), data, lives)


def item_of(recipe: Recipe, answers: Sequence[Answer]) -> Item:
    """The item that a recipe names, out of its answers."""
    titles = [ANALYSES[recipe.analysis].title, *filter(None, [recipe.tab])]
    return collect(recipe, titles, answers)


def plan_items(study: Study, analysis: str, main: Answer) -> list[Item]:
    """An item for each part of the answer's plan that has something to show."""
    items = []
    for tab, part in main.plan:
        answers = [main, study.answer(main.tabs[tab])] if tab else [main]
        if part in (table.name for table in answers[-1].tables) or part in (
            plot.name for plot in answers[-1].plots
        ):
            recipe = recipe_of(study, analysis, tab, answers)
            items.append(item_of(replace(recipe, part=part), answers))
    return items


def report_of(study: Study) -> Report:
    """The study's report, with a mark on each item that rests on older data."""
    title, author, notes, currency = (
        study.chosen(one).value for one in (REPORT_TITLE, REPORT_AUTHOR, REPORT_NOTES, CURRENCY)
    )
    entries = tuple(study.report)
    older = {entry: why.text for entry in entries if (why := outdated(entry.item, study))}
    logo = study.logo.content if study.logo else b""
    return Report(title, author, notes, entries, currency, logo, older)


def outdated(item: Item, study: Study) -> Outdated | None:
    """None for an item that shows the present data, or other data that was never updated."""
    if item.recipe is None:
        return _outdated_without_recipe(item, study)
    replaced, reread, gone = [], [], []
    for slot, then in item.recipe.data.items():
        now = _present_source(study, slot, then)
        if now is None:
            gone.append(then.name)
        elif replace(now.described, options=then.options) != then:
            replaced.append(then.name)
        elif now.options != then.options:
            reread.append(then.name)
    offers = study.handed_on.lives
    refitted = [name for name, life in item.recipe.lives.items() if offers.get(name) != life]
    if replaced:
        text = f"This rests on older data: {listing(replaced)} has been updated since."
    elif reread:
        text = f"This rests on an earlier reading of {listing(reread)}."
    elif refitted:
        text = f"This rests on an earlier fit of {listing(refitted)}."
    else:
        return None
    if gone:
        return Outdated(f"{text} It also needs {listing(gone)}, which is no longer open.", False)
    return Outdated(text, True)


def rework_outdated(study: Study) -> tuple[int, list[str]]:
    """How many items were worked out again, and why each of the other outdated ones was not."""
    count, failures = 0, []
    for place, entry in enumerate(list(study.report)):
        if why := outdated(entry.item, study):
            try:
                if not why.can_rework:
                    raise ReliaError(why.text)
                study.report[place] = Entry(reworked(entry.item, study), entry.caption)
            except ReliaError as error:
                failures.append(f"Item {place + 1} stays as it was. {error}")
            else:
                count += 1
                study.edited()
    return count, failures


def reworked(item: Item, study: Study) -> Item:
    """The item worked out again, with its own settings, from the data that the study has now."""
    recipe = item.recipe
    if recipe is None or recipe.analysis not in ANALYSES:
        raise ReliaError(f"'{item.title}' was saved without its inputs. Add it to the report anew.")
    sources = {
        slot: now
        for slot, then in recipe.data.items()
        if (now := _present_source(study, slot, then))
    }
    settings = {(one.name, *one.of): one.value for one in recipe.settings}
    again = replace(study, sources=study.sources | sources, settings=settings)
    answers = [again.answer(ANALYSES[recipe.analysis].function())]
    if recipe.tab and recipe.tab in answers[0].tabs:
        answers.append(again.answer(answers[0].tabs[recipe.tab]))
    own = answers[-1]
    if own.problem:
        raise own.problem
    for chosen in (chosen for answer in answers for chosen in answer.chosen):
        if chosen.is_stale:
            raise ReliaError(f"Its choice of '{chosen.setting.title}' does not fit the new data.")
    parts = ["", *(plot.name for plot in own.plots), *(table.name for table in own.tables)]
    if recipe.part not in parts or (recipe.tab and len(answers) == 1):
        raise ReliaError(f"The present data gives no '{item.title}'.")
    renewed = recipe_of(again, recipe.analysis, recipe.tab, answers)
    return item_of(replace(renewed, part=recipe.part), answers)


def _present_source(study: Study, slot: Slot, then: DataFile) -> Source | None:
    """The slot's data if it follows on from ``then``, with the rows that were selected then."""
    now = study.sources.get(slot)
    if now is None or now.described.series != then.series:
        return None
    selection = {"where": then.options.where, "containing": then.options.containing}
    return replace(now, options=now.options.answered(selection))


def _outdated_without_recipe(item: Item, study: Study) -> Outdated | None:
    origins = {one.origin.sha256 for one in study.sources.values() if one.origin}
    if not any(origins.intersection(data.checksums) for data in item.data):
        return None
    text = "This rests on older data, and was saved without its inputs. Add it to the report anew."
    return Outdated(text, False)
