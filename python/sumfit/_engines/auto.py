"""The default method: rounds of growing effort, so that the cheapest proof comes first."""

import math

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._engines.state import State
from sumfit._engines.table import STAGES, Engine

_FIRST_EFFORT = 4e4  # about what a round costs in Python
_LARGEST_FIRST_EFFORT = 2e6
_GROWTH = 4
_HOPELESS = 1e15  # over a week


def run_rounds(
    state: State, last_effort: float = _HOPELESS, stages: tuple[tuple[Engine, ...], ...] = STAGES
) -> str | None:
    """Returns the name of the engine that finished, or None if none did by `last_effort`."""
    if state.done:
        return "greedy"
    schedule = _Schedule(state)
    effort = _FIRST_EFFORT
    while effort < min(4 * len(state.items), _LARGEST_FIRST_EFFORT):  # a round reads every item
        effort *= _GROWTH
    while effort <= last_effort:
        for stage in stages:
            for engine in schedule.due(stage, effort):
                schedule.run(engine, effort)
                if state.done:
                    return engine.name
        effort *= _GROWTH
    if last_effort < _HOPELESS:
        return None
    raise schedule.refusal or ResourceError(
        "no method can prove this in reasonable time; set a larger eps"
    )


class _Schedule:
    """An engine's work is predicted once, and again after it has run. One that the memory limit
    refuses drops out."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.predicted: dict[str, float] = {}
        self.refusal: ResourceError | None = None

    def due(self, stage: tuple[Engine, ...], effort: float) -> list[Engine]:
        engines = [
            engine
            for engine in stage
            if engine.first_effort <= effort <= engine.last_effort
            and self._work(engine) <= engine.patience * effort
        ]
        return sorted(engines, key=self._work)

    def run(self, engine: Engine, effort: float) -> None:
        state = self.state
        tried = state.stats.setdefault("engines", [])
        if engine.name not in tried:
            tried.append(engine.name)
        state.run.control.begin_stage(
            engine.name, max(self.predicted.pop(engine.name), effort), state.gap
        )
        try:
            engine.run(state, engine.patience * effort)
        except ResourceError as error:
            self._drop(engine, error)

    def _work(self, engine: Engine) -> float:
        if engine.name not in self.predicted:
            try:
                self.predicted[engine.name] = engine.work(self.state)
            except ResourceError as error:
                self._drop(engine, error)
        return self.predicted[engine.name]

    def _drop(self, engine: Engine, error: ResourceError) -> None:
        self.predicted[engine.name] = math.inf
        self.refusal = error.with_traceback(None)  # its frames hold the engine's memory


def start(state: State) -> None:
    state.run.control.begin_stage("greedy", 4 * len(state.items), math.inf)
    _core.try_greedy(state.instance, state.control)
