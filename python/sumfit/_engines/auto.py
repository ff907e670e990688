"""The default method: rounds of growing effort, so that the cheapest proof comes first."""

import math

from sumfit import _core
from sumfit._engines.state import State
from sumfit._engines.table import ENGINES, Engine
from sumfit._errors import ResourceError

_FIRST_EFFORT = 2e4  # about what a round costs in Python
_LARGEST_FIRST_EFFORT = 4e6
_GROWTH = 4
_HOPELESS = 1e15  # over a week


def run_rounds(
    state: State, last_effort: float = _HOPELESS, engines: tuple[Engine, ...] = ENGINES
) -> str | None:
    """Returns the name of the engine that finished, or None if none did by `last_effort`."""
    if state.done:
        return "greedy"
    refusal: ResourceError | None = None
    predicted: dict[str, float] = {}
    effort = min(max(_FIRST_EFFORT, 8 * len(state.items)), _LARGEST_FIRST_EFFORT)
    while effort <= last_effort:
        for engine in engines:
            if not engine.first_effort <= effort <= engine.last_effort:
                continue
            try:
                if engine.name not in predicted:
                    predicted[engine.name] = engine.work(state)
                if predicted[engine.name] <= engine.patience * effort:
                    _try(
                        engine,
                        state,
                        max(predicted.pop(engine.name), effort),
                        engine.patience * effort,
                    )
            except ResourceError as error:
                predicted[engine.name], refusal = math.inf, error
            if state.done:
                return engine.name
        effort *= _GROWTH
    if last_effort < _HOPELESS:
        return None
    raise refusal or ResourceError("no method can prove this in reasonable time; set a larger eps")


def _try(engine: Engine, state: State, expected: float, effort: float) -> None:
    tried = state.stats.setdefault("engines", [])
    if engine.name not in tried:
        tried.append(engine.name)
    state.run.begin_stage(engine.name, expected, state.gap)
    engine.run(state, effort)


def start(state: State) -> None:
    state.run.begin_stage("greedy", 4 * len(state.items), math.inf)
    _core.try_greedy(state.instance, state.control)
