"""HiGHS, as the solver of a packing's linear program. It only proposes: no bound trusts it."""

from importlib import import_module
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._checks.errors import warn
from sumfit._run.exit_gate import clear_of_exit

Reals = NDArray[np.float64]

_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "threads": 1,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
_DUAL, _PRIMAL = 1, 4  # values of simplex_strategy
_BATCH_WORK = 5e7  # between two looks at the clock
_TERM_BYTES, _ROW_BYTES = 200, 4000


class Solvers:
    """Call it for a new solver, inside a `with` statement.

    HiGHS fixes a thread's number of workers at its first run, and refuses any other later. So this
    takes the caller's number if there is one, and otherwise lets go of its own at the end.
    """

    def __init__(self, control: _core.Control) -> None:
        self.control = control
        self._highspy: Any = None
        self._is_missing = self._has_callers_workers = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._highspy is not None and not self._has_callers_workers:
            with clear_of_exit():
                self._highspy.Highs.resetGlobalScheduler(True)

    def __call__(self) -> "HighsSolver | None":
        """None leaves the packing to the steps that need no linear program."""
        if self._highspy is None and not self._is_missing:
            try:
                with clear_of_exit():
                    self._highspy = import_module("highspy")
            except ImportError as error:
                self._is_missing = True
                warn(f"highspy cannot be imported ({error}), so less may be proved")
        return None if self._is_missing else HighsSolver(self._highspy.Highs(), self)

    def run(self, model: Any) -> bool:
        """Returns whether the limit on steps ended it."""
        with clear_of_exit():
            is_refused = model.run() == self._highspy.HighsStatus.kError
            if is_refused and model.getModelStatus() == self._highspy.HighsModelStatus.kNotset:
                self._has_callers_workers = True
                model.setOptionValue("threads", 0)
                model.run()
        return bool(model.getModelStatus() == self._highspy.HighsModelStatus.kIterationLimit)


class HighsSolver:
    """Keeps one model in step with the core's program, so that each solve starts from the last."""

    def __init__(self, model: Any, solvers: Solvers) -> None:
        self._model, self._solvers, self._control = model, solvers, solvers.control
        for name, value in _OPTIONS.items():
            self._model.setOptionValue(name, value)
        self._needs = self._costs = self._limits = np.zeros(0)

    def solve(
        self,
        effort: float,
        needs: Reals,
        costs: Reals,
        is_open: NDArray[np.uint8],
        starts: NDArray[np.uint32],
        rows: NDArray[np.uint32],
        factors: Reals,
    ) -> tuple[Reals, Reals]:
        """The value of each column, and the price of each row."""
        self._control.require(_TERM_BYTES * len(rows) + _ROW_BYTES * len(needs))
        with clear_of_exit():
            is_feasible = self._follow(needs, costs, is_open, starts, rows, factors)
        self._model.setOptionValue("simplex_strategy", _PRIMAL if is_feasible else _DUAL)
        self._run(100 * len(needs) + 4 * len(rows), effort)
        solution = self._model.getSolution()
        if not (solution.value_valid and solution.dual_valid):
            return np.zeros(len(costs)), np.zeros(len(needs))
        return np.array(solution.col_value), np.array(solution.row_dual)

    def keep(self, kept: NDArray[np.uint8]) -> None:
        known = kept[: len(self._costs)] != 0
        gone = np.flatnonzero(~known).astype(np.int32)
        with clear_of_exit():
            self._model.deleteCols(len(gone), gone)
        self._costs, self._limits = self._costs[known], self._limits[known]

    def _follow(
        self,
        needs: Reals,
        costs: Reals,
        is_open: NDArray[np.uint8],
        starts: NDArray[np.uint32],
        rows: NDArray[np.uint32],
        factors: Reals,
    ) -> bool:
        """Returns whether the last solution is still feasible."""
        model, known, limits = self._model, len(self._costs), np.where(is_open, np.inf, 0)
        has_new_needs = self._set_needs(needs)
        if len(changed := np.flatnonzero(limits[:known] != self._limits).astype(np.int32)):
            model.changeColsBounds(len(changed), changed, np.zeros(len(changed)), limits[changed])
        is_feasible = not (has_new_needs or len(changed))
        if len(changed := np.flatnonzero(costs[:known] != self._costs).astype(np.int32)):
            model.changeColsCost(len(changed), changed, costs[changed])
        if new := len(costs) - known:
            first = starts[known]
            terms = (starts[known:-1] - first).astype(np.int32), rows[first:].astype(np.int32)
            bounds = np.zeros(new), limits[known:]
            model.addCols(new, costs[known:], *bounds, len(terms[1]), *terms, factors[first:])
        self._costs, self._limits = costs, limits
        return is_feasible

    def _set_needs(self, needs: Reals) -> bool:
        """Returns whether any has changed."""
        if not len(self._needs):
            none = np.zeros(0, np.int32)
            self._model.addRows(len(needs), needs, needs + np.inf, 0, none, none, np.zeros(0))
        else:
            for row in np.flatnonzero(needs != self._needs).tolist():
                self._model.changeRowBounds(row, needs[row], np.inf)
        before, self._needs = self._needs, needs
        return not np.array_equal(before, needs)

    def _run(self, step_work: float, effort: float) -> None:
        """In batches of steps, so that limits are heeded and no clock decides the answer."""
        model = self._model
        steps = max(int(_BATCH_WORK / step_work), 50)
        model.setOptionValue("simplex_iteration_limit", steps)
        limit = self._control.work + effort
        for _ in range(20 * len(self._needs) // steps + 1):
            has_more = self._solvers.run(model)
            self._control.poll(step_work * (max(model.getInfo().simplex_iteration_count, 0) + 20))
            if not has_more or self._control.work > limit:
                return
