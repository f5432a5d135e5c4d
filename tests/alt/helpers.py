import numpy as np

from relia_core import LifeData
from relia_core.alt.data import AltData
from relia_core.alt.fitting import fit_alt
from relia_core.alt.laws import Relation
from relia_core.tables.alt.reader import read_study
from tests.support import EXAMPLES, read_with

BOURDON = EXAMPLES / "bourdon_tubes.csv"
FILTER = EXAMPLES / "filter_life_two_stresses.csv"


def read(content, **options):
    return read_with(read_study, content, **options)


def fitted(content, *laws, model="weibull", method="mle"):
    found = read(content)
    stresses = tuple(one.with_law(law) for one, law in zip(found.stresses, laws, strict=True))
    return fit_alt(found.study, Relation(stresses), model, method)


def study_of(life, stress, end=np.inf):
    levels, level = np.unique(np.reshape(stress, (len(life), -1)), axis=0, return_inverse=True)
    data = LifeData.from_arrays(np.minimum(life, end), life <= end)
    return AltData(data, levels.astype(float), level.ravel())
