"""Control charts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd
import plotly.graph_objects as go

from relia_core.analyses.monitor.episode_words import episode_words, latest_first
from relia_core.analyses.monitor.tables import Fleet, episodes_table
from relia_core.analyses.monitor.words import fleet_sentence, monitor_summary
from relia_core.api.showing import ShownAnswer, as_plotly
from relia_core.errors import NoEstimateError, require_choice
from relia_core.figures.control import stress_chart
from relia_core.figures.sample_axis import SampleAxis
from relia_core.monitoring.chart import DEFAULT_ALPHA
from relia_core.monitoring.charting import Plan, chart_log
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import Harm
from relia_core.monitoring.watch import Watch, worst_first


class ControlChart(ShownAnswer):
    """The chart of one ``asset``. ``signals`` are its subgroups' labels, or row numbers from 1."""

    def __init__(self, fleet: Fleet) -> None:
        self.asset, watch = next(iter(fleet.items()))
        if isinstance(watch, str):
            raise NoEstimateError(watch)
        self._watch, log = watch, watch.chart.log
        self.signals = log.labels[watch.signals.indices].tolist()
        answer = monitor_summary(watch, watch.states)
        findings = [f"{episode_words(log, one)}." for one in latest_first(watch.episodes)[:3]]
        if len(fleet) > 1:
            findings.append(fleet_sentence(fleet))
        headline = f"{self.asset}: {answer.headline}" if self.asset else answer.headline
        super().__init__(replace(answer, headline=headline, findings=tuple(findings)))

    def table(self) -> pd.DataFrame:
        """The episodes, those that still go on first."""
        return pd.DataFrame(episodes_table(self._watch))

    def figure(self, stress: str | None = None) -> go.Figure:
        """A stress with its normal band; by default the one that matters most."""
        log = self._watch.chart.log
        place = self._watch.focus if stress is None else log.place_of(stress)
        return as_plotly(stress_chart(self._watch, place, Harm(), SampleAxis.of(log, slice(None))))


def control_chart(
    stresses: Mapping[str, StressLog],
    *,
    asset: str | None = None,
    baseline: int | None = None,
    chart: str | None = None,
    conditions: Sequence[str] = (),
    alpha: float = DEFAULT_ALPHA,
) -> ControlChart:
    """Find which stress is out of control, and since when. High readings count as harmful.

    Parameters
    ----------
    stresses
        From ``read_stresses``.
    asset
        Of several assets, the one to chart. The default is the worst.
    baseline
        How many of the first samples are healthy. The default is the first stable stretch.
    chart
        'adaptive', 'individuals', 'xbar', 't2', 'transformation' or 'mewma'. The default is the
        one that suits the baseline.
    conditions
        Stresses that explain the others, such as the load.
    alpha
        The false-alarm rate.

    Returns
    -------
    ControlChart
        With ``asset`` and ``signals``.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> from relia_core import control_chart, read_stresses
    >>> heat = np.random.default_rng(1).normal(60, 1, 100) + 10 * (np.arange(100) >= 80)
    >>> chart = control_chart(read_stresses(pd.DataFrame({"Temperature (°C)": heat})))
    >>> chart.table()["Start"][0]
    'sample 81'
    """
    if not isinstance(stresses, Mapping):
        raise TypeError("control_chart takes a stress log: get it from read_stresses.")
    if asset is not None:
        require_choice("asset", asset, stresses)
        stresses = {asset: stresses[asset]}
    span = None if baseline is None else (0, baseline - 1)
    plan = Plan(
        span,
        chart=chart,
        conditions=(conditions,) if isinstance(conditions, str) else tuple(conditions),
    )
    return ControlChart(
        worst_first({name: _watch(log, plan, alpha) for name, log in stresses.items()})
    )


def _watch(log: StressLog, plan: Plan, alpha: float) -> Watch | str:
    try:
        charted = chart_log(log, plan)
    except NoEstimateError as error:
        return str(error)
    return Watch(charted, alpha, ("high",) * len(charted.chart.log.stresses))
