import numpy as np

from relia_core import LifeData
from relia_core.alt.fitting import fit_alt
from relia_core.alt.laws import Relation
from relia_core.alt.study import Study
from relia_core.tables.alt.reader import read_study
from relia_core.tables.options import ReadOptions
from relia_core.tables.table import read_table
from tests.support import EXAMPLES

BOURDON = EXAMPLES / "bourdon_tubes.csv"
FILTER = EXAMPLES / "filter_life_two_stresses.csv"


def read(content, **options):
    chosen = ReadOptions(**options)
    data = content.encode() if isinstance(content, str) else content.read_bytes()
    return read_study(read_table(data, chosen), chosen)


def fitted(content, *laws, model="weibull", method="mle"):
    found = read(content)
    stresses = tuple(one.with_law(law) for one, law in zip(found.stresses, laws, strict=True))
    return fit_alt(found.study, Relation(stresses), model, method)


def study_of(life, stress, end=np.inf):
    levels, level = np.unique(np.reshape(stress, (len(life), -1)), axis=0, return_inverse=True)
    data = LifeData.from_arrays(np.minimum(life, end), life <= end)
    return Study(data, levels.astype(float), level.ravel())
