"""Report items from a study's answers, and the same items worked out again."""

from collections.abc import Sequence
from dataclasses import replace

from relia_core.analyses.catalogue import ANALYSES
from relia_core.answers.answer import Answer
from relia_core.answers.settings import SavedSetting
from relia_core.documents.collecting import collect
from relia_core.documents.content import Item, Recipe
from relia_core.errors import ReliaError
from relia_core.study.study import Study


def recipe_of(study: Study, analysis: str, tab: str | None, answers: Sequence[Answer]) -> Recipe:
    """How these answers were made. Call it before the study changes."""
    keys = dict.fromkeys(chosen.setting.key for answer in answers for chosen in answer.chosen)
    settings = [
        SavedSetting(key[0], study.settings[key], key[1:]) for key in keys if key in study.settings
    ]
    data = {
        read.kind.slot: tuple(file.checksum for file in read.source.files)
        for read in answers[0].reads
    }
    return Recipe(analysis, tab, "", tuple(settings), data)


def item_of(recipe: Recipe, answers: Sequence[Answer]) -> Item:
    """The item that a recipe names, out of its answers."""
    titles = [ANALYSES[recipe.analysis].title, *filter(None, [recipe.tab])]
    return collect(recipe, titles, answers)


def reworked(item: Item, study: Study) -> Item:
    """The item worked out again, with its own settings, from the data that the study has now."""
    recipe = item.recipe
    if recipe is None or recipe.analysis not in ANALYSES:
        raise ReliaError(f"'{item.title}' was saved without its inputs. Add it to the report anew.")
    again = replace(study, settings={(one.name, *one.of): one.value for one in recipe.settings})
    answers = [again.answer(ANALYSES[recipe.analysis].function())]
    if recipe.tab and recipe.tab in answers[0].tabs:
        answers.append(again.answer(answers[0].tabs[recipe.tab]))
    own = answers[-1]
    if own.problem:
        raise own.problem
    parts = ["", *(plot.name for plot in own.plots), *(table.name for table in own.tables)]
    if recipe.part not in parts or (recipe.tab and len(answers) == 1):
        raise ReliaError(f"The present data gives no '{item.title}'.")
    renewed = recipe_of(again, recipe.analysis, recipe.tab, answers)
    return item_of(replace(renewed, part=recipe.part), answers)
