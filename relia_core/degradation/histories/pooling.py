"""Put the histories from a second file behind the running units."""

from dataclasses import replace

import numpy as np

from relia_core.degradation.data import ALL_TIMES, UNKNOWN, WearData
from relia_core.errors import DataError
from relia_core.units import factor


def with_histories(data: WearData, histories: WearData) -> WearData:
    """One fleet, in which the histories teach and only the others get a forecast."""
    size = factor(histories.time_unit or data.time_unit, data.time_unit or histories.time_unit)
    if size is None:
        raise DataError(
            f"The readings count in {data.time_unit}, but the histories in {histories.time_unit}."
        )
    if data.wear_unit and histories.wear_unit and data.wear_unit != histories.wear_unit:
        raise DataError(
            f"The readings are in {data.wear_unit}, but the histories in {histories.wear_unit}."
        )
    both = (data, histories)
    states = [list(one.states) for one in both]
    if data.states != histories.states:
        states = [[UNKNOWN if name == ALL_TIMES else name for name in own] for own in states]
    names = list(dict.fromkeys(states[0] + states[1]))
    codes = [np.array([names.index(name) for name in own]) for own in states]
    indicators, day = data.indicators, None
    if indicators and histories.indicators:
        values = np.vstack([indicators.values, histories.indicators.values])
        indicators = replace(indicators, values=values)
    if data.day is not None:
        undated = np.full(len(histories.time), np.nan)
        day = np.append(data.day, undated if histories.day is None else histories.day)
    return replace(
        data,
        unit=np.append(data.unit, histories.unit + len(data.names)),
        time=np.append(data.time, histories.time * size),
        level=np.append(data.level, histories.level),
        state=np.append(codes[0][data.state], codes[1][histories.state]),
        source=np.append(data.source, histories.source),
        wild=np.append(data.wild, histories.wild),
        ended=np.append(data.ended, histories.ended),
        names=data.names + histories.names,
        states=tuple(names),
        day=day,
        indicators=indicators,
        borrowed=len(histories.names),
    )
