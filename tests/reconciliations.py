"""Small reconciliations with every option, and every way to solve them."""

from collections import defaultdict
from fractions import Fraction
from itertools import combinations

from packings import KINDS
from promises import exact

import sumfit


def random_reconciliation(rng, most=9):
    """The arguments of reconcile."""
    top, amount = rng.choice([4, 12, 40, 1000, 10**12]), KINDS[rng.choice(list(KINDS))]
    least = rng.choice([1, 1, 0, -top // 2])
    values = [rng.randint(least, top) for _ in range(rng.randint(0, most))]
    targets = [
        sum(rng.sample(values, min(rng.randint(1, 3), len(values)))) + rng.choice([0, 0, 0, 1])
        for _ in range(rng.randint(0, 5))
    ]
    options = {"values": list(map(amount, values)), "targets": list(map(amount, targets))}
    if rng.random() < 0.1:
        options["targets"] = [
            exact(each) + exact(amount(1)) / rng.choice([1, 2, 3]) for each in options["targets"]
        ]
    if rng.random() < 0.4:
        options["tolerance"] = rng.choice([amount(1), amount(top // 4), exact(amount(1)) / 2])
    if rng.random() < 0.6:
        options["max_items"] = rng.randint(1, 4)
    if rng.random() < 0.3:
        options["keys"] = tuple(
            [rng.choice(["a", "a", None]) for _ in side] for side in (values, targets)
        )
    if rng.random() < 0.4:
        options["dates"] = tuple([rng.randint(0, 9) for _ in side] for side in (values, targets))
        options["within"] = rng.choice([0, 2, 4, Fraction(11, 2)])
    return options


def _is_allowed(options, position, target):
    keys, dates = options.get("keys"), options.get("dates")
    if keys and keys[0][position] != keys[1][target]:
        return False
    return not dates or abs(dates[0][position] - dates[1][target]) <= options["within"]


def _miss(options, pick, target):
    return abs(sum(exact(options["values"][at]) for at in pick) - exact(options["targets"][target]))


def _is_match(options, pick, target):
    return (
        1 <= len(pick) <= options.get("max_items", len(pick))
        and all(_is_allowed(options, at, target) for at in pick)
        and _miss(options, pick, target) <= exact(options.get("tolerance", 0))
    )


def _picks(matches):
    return [match and tuple(match.indices.tolist()) for match in matches]


def check_rules(result, options):
    picks, others = _picks(result.matches), _picks(result.alternatives)
    for target, (pick, other, verdict) in enumerate(
        zip(picks, others, result.ambiguous, strict=True)
    ):
        assert (verdict is True) == (other is not None)
        assert verdict is None if pick is None else _is_match(options, pick, target)
        assert other is None or (other != pick and _is_match(options, other, target))
    used = [at for pick in picks for at in pick or ()]
    assert sorted(used + result.unused.tolist()) == list(range(len(options["values"])))
    assert result.matched == len(picks) - picks.count(None) <= result.bound
    assert result.optimal == (result.matched == result.bound)


def _every_way(options):
    """The most targets matched with each pick of each target, and the best rank of all."""
    size, targets = len(options["values"]), range(len(options["targets"]))
    subsets = [pick for length in range(1, size + 1) for pick in combinations(range(size), length)]
    lists = [
        {
            sum(1 << at for at in pick): (pick, _rank(options, pick, target))
            for pick in subsets
            if _is_match(options, pick, target)
        }
        for target in targets
    ]

    def best_by_items_used(chosen):
        ranks = {0: (0, 0, 0)}
        for target in chosen:
            for used, rank in list(ranks.items()):
                for bits, (_, own) in lists[target].items():
                    if not used & bits:
                        more = tuple(map(int.__add__, rank, own))
                        ranks[used | bits] = max(ranks.get(used | bits, more), more)
        return ranks

    most_with = defaultdict(dict)
    for target in targets:
        others = best_by_items_used([each for each in targets if each != target])
        for bits, (pick, _) in lists[target].items():
            most_with[target][pick] = 1 + max(
                rank[0] for used, rank in others.items() if not used & bits
            )
    return most_with, max(best_by_items_used(targets).values())


def _rank(options, pick, target):
    return 1, int(_miss(options, pick, target) == 0), -len(pick)


def try_reconciliation(options, is_finished=True):
    result = sumfit.reconcile(**options)
    check_rules(result, options)
    most_with, best = _every_way(options)
    assert result.matched <= best[0] <= result.bound
    picks, others = _picks(result.matches), _picks(result.alternatives)
    for target, pick in enumerate(picks):
        rivals = [
            other
            for other, most in most_with[target].items()
            if other != pick and most >= result.matched
        ]
        assert result.ambiguous[target] in (
            [bool(rivals)] if pick and is_finished else [None, bool(rivals)]
        )
        assert others[target] is None or others[target] in rivals
    if is_finished:
        ranks = [_rank(options, pick, target) for target, pick in enumerate(picks) if pick]
        assert tuple(map(sum, zip((0, 0, 0), *ranks, strict=True))) == best
        assert result.status == "optimal"
