"""Small problems with structure, and one way to solve and check any of them."""

from fractions import Fraction

from hypothesis import strategies as st

import sumfit
from bench.families import Instance, halves
from sumfit._integers.arrays import integer_array
from sumfit._run.run import Run
from sumfit._solve.dispatch import answer_of, open_task
from sumfit._solve.problem import Problem

EPS = [0.5, 0.1, 0.01, 1e-3, 1e-4]


@st.composite
def value_lists(draw, most=12, widths=(4, 10, 20, 40, 62, 100)):
    """Random, nearly equal, on a noisy or shifted lattice, of all magnitudes, or with repeats."""
    rng, count = draw(st.randoms(use_true_random=False)), draw(st.integers(0, most))
    top = 1 << draw(st.sampled_from(widths))
    step, shift, few = top // 16, rng.randrange(top), [rng.randrange(top) for _ in range(3)]
    makers = [
        lambda: rng.randrange(top),
        lambda: top + rng.randrange(top // 64 + 2),
        lambda: step * rng.randint(1, 16) + rng.randrange(step // 100 + 1),
        lambda: step * rng.randint(0, 8) + shift,
        lambda: rng.randrange(top) >> rng.randrange(top.bit_length()),
        lambda: rng.choice(few),
    ]
    maker = draw(st.sampled_from(makers))
    return [maker() for _ in range(count)]


@st.composite
def problems(draw, **sizes):
    values = draw(value_lists(**sizes))
    kind = draw(st.sampled_from(["partition", "subset_sum", "unbounded"]))
    if kind == "partition":
        return halves(values)
    if kind == "subset_sum":
        return Instance(kind, values, draw(st.integers(0, sum(values) + 1)))
    coins = [value for value in values[:4] if value * 12 >= max(values[:4]) > 0]
    return Instance(kind, coins, draw(st.integers(0, 40 * min(coins, default=1))))


def optimum(instance):
    sums, target = {0}, instance.target
    for value in filter(None, instance.values):
        most = target // value if instance.problem == "unbounded" else 1
        sums = {
            old + copies * value
            for old in sums
            for copies in range(min(most, (target - old) // value) + 1)
        }
    return max(sums)


def solve(instance, **options):
    """Allows the overshoot that an approximating sum-set method needs."""
    if instance.problem == "partition":
        return sumfit.partition(instance.values, **options)
    if options.get("method", "auto") not in ("auto", "runs", "bitset", "mitm"):
        options.setdefault("overshoot", options.get("eps") != 0)
    call = sumfit.subset_sum if instance.problem == "subset_sum" else sumfit.unbounded_subset_sum
    return call(instance.values, instance.target, **options)


def chosen_amounts(instance, result):
    if instance.problem == "partition":
        return sorted((instance.values[i], 1) for i in result.parts[1])
    amounts = [instance.values[i] for i in result.indices]
    return sorted(zip(amounts, result.counts.tolist(), strict=True))


def check(instance, result, eps, attainable, weak=False):
    """`attainable` is a sum within the target, so no bound lies below it."""
    chosen = chosen_amounts(instance, result)
    assert instance.problem == "unbounded" or all(copies == 1 for _, copies in chosen)
    total = sum(amount * copies for amount, copies in chosen)
    if instance.problem == "partition":
        bound, weak = sum(instance.values) - result.bound, False
    else:
        bound = result.bound
    assert attainable <= bound <= instance.target
    assert (1 - Fraction(eps)) * bound <= total <= (1 + weak * Fraction(eps)) * instance.target
    assert result.status in ("optimal", "within_eps")
    return total


def after(engine, instance, eps, effort, greedy=True):
    """The answer after one run of one engine."""
    values = integer_array(sorted(filter(None, instance.values)))
    problem, control = Problem(instance.problem, values, instance.target, eps), Run().control
    task = open_task(problem, engine, control)
    if greedy:
        task.take_largest_first(control)
    if not task.done and task.work(engine, control) < 1e9:
        task.run(engine, effort, control)
    return answer_of(task, problem, engine, control)
