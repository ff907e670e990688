"""Finds the rows that are no items: totals, balances and figures under the table."""

from collections.abc import Sequence
from decimal import localcontext
from enum import Enum
from typing import Any, NamedTuple

from sumfit._tables.captions import Caption, Kind, caption_of, is_mute, rows_worth_a_look
from sumfit._tables.figures.lookalikes import is_figure
from sumfit._tables.figures.notation import EXACTLY, Value
from sumfit._tables.table import Row, cell_at, filled

_FOOT_ROWS = 8
_SAMPLE_ROWS = 50
_KEEP = "--keep-totals keeps it"
_SKIP = "--skip-rows leaves it out"


class Verdict(Enum):
    """Each value words a note about some rows."""

    SUM = f"left out {{rows}}: a total of other rows; {_KEEP}"
    STALE = f"left out {{rows}}: named a total, though the sum differs; {_KEEP}"
    BALANCE = f"left out {{rows}}: a balance; {_KEEP}"
    STATISTIC = f"left out {{rows}}: a figure about the other rows; {_KEEP}"
    NAMESAKE = f"kept {{rows}}: named like a total, but not the sum of the rows above; {_SKIP}"
    BALANCE_NAMESAKE = (
        f"kept {{rows}}: named like a balance, which the sums do not confirm; {_SKIP}"
    )
    COINCIDENCE = f"kept {{rows}}: the sum of the rows above, but not named a total; {_SKIP}"
    BELOW = f"kept {{rows}}: below the last total; {_SKIP}"


LEFT_OUT = (Verdict.SUM, Verdict.STALE, Verdict.BALANCE, Verdict.STATISTIC)


class Suspect(NamedTuple):
    caption: Caption
    is_sure: bool  # whatever its amount
    is_alone: bool  # the row holds nothing but its caption, amounts, currencies and signs


def find_suspects(rows: Sequence[Row], label: int | None) -> dict[int, Suspect]:
    """By their words alone, in order of position."""
    last = len(rows) - 1
    foot = range(max(1, len(rows) - _FOOT_ROWS), len(rows))
    suspects = {}
    for position in sorted({*rows_worth_a_look(rows), *foot}):
        suspect = _suspect(rows[position], label, is_last=position == last > 0)
        is_about_rows = suspect and suspect.caption.kind in (Kind.COUNT, Kind.STATISTIC)
        if suspect and (position in foot or not is_about_rows):
            suspects[position] = suspect
    return suspects


def _suspect(row: Row, label: int | None, is_last: bool) -> Suspect | None:
    found = [(caption, column) for column, cell in enumerate(row) if (caption := caption_of(cell))]
    if not found:
        return None
    caption, column = max(found, key=lambda each: (each[0].is_exact, each[0].is_specific))
    if not caption.is_exact:
        return Suspect(caption, False, False)
    others = filled([*row[:column], *row[column + 1 :]])
    has_id = any(cell.isdigit() or len(cell) == 1 for cell in row[:column])
    is_undated = all(
        is_figure(cell) or (is_mute(cell) and not any(map(str.isdigit, cell))) for cell in others
    )
    is_alone = len(others) == 1 or (is_undated and not has_id)
    says_no_more = all(is_mute(cell) or is_figure(cell) for cell in others)
    if caption.kind is Kind.BALANCE:
        is_sure = says_no_more or (caption.is_specific and column == label)
    elif caption.is_specific:
        is_sure = says_no_more
    else:  # a customer may be called Total
        is_sure = caption.kind is Kind.TOTAL and is_alone and is_last
    return Suspect(caption, is_sure, is_alone)


def judge(
    rows: Sequence[Row], values: list[Value], suspects: dict[int, Suspect]
) -> dict[int, Verdict]:
    """A row goes if its label says nothing else, or if label and arithmetic agree."""
    if len(suspects) == len(rows) and all(each.is_sure for each in suspects.values()):
        return dict.fromkeys(suspects, Verdict.BALANCE_NAMESAKE)  # a list of balances
    with localcontext(EXACTLY):
        verdicts = _Audit(values, suspects).verdicts()
        last = len(rows) - 1
        if last not in verdicts and (verdict := _unnamed_total(rows, values, verdicts)):
            verdicts[last] = verdict
    totals = (at for at, verdict in verdicts.items() if verdict in (Verdict.SUM, Verdict.STALE))
    if final := max(totals, default=0):
        verdicts |= {at: verdicts.get(at, Verdict.BELOW) for at in range(final + 1, last + 1)}
    return dict(sorted(verdicts.items()))


class _Balance(NamedTuple):
    position: int
    above: Any  # the sum of the items before it
    items: int  # their number


class _Audit:
    """Walks down the suspects, with the sums of the items above each."""

    def __init__(self, values: list[Value], suspects: dict[int, Suspect]) -> None:
        self.values: list[Any] = values
        self.suspects = suspects
        self.found: dict[int, Verdict] = {}
        self.above: Any = 0
        self.section: Any = 0  # the items since the last total
        self.count = 0
        self.balance: _Balance | None = None  # the latest row named like one
        items = (at for at in range(len(values)) if at not in suspects)
        self.first_item = next(items, len(values))
        backwards = (at for at in reversed(range(len(values))) if at not in suspects)
        self.last_item = next(backwards, -1)

    def verdicts(self) -> dict[int, Verdict]:
        start = 0
        for position, suspect in self.suspects.items():
            self._add(self.values[start:position])
            verdict = self._verdict(position, suspect)
            if verdict is not None:
                self.found[position] = verdict
            if verdict in LEFT_OUT:
                self.section = 0
            elif not self.balance or self.balance.position != position:
                self._add([self.values[position]])
            start = position + 1
        return self.found

    def _add(self, items: list[Any]) -> None:
        more = sum(items)
        self.above, self.section = self.above + more, self.section + more
        self.count += len(items)

    def _verdict(self, position: int, suspect: Suspect) -> Verdict | None:
        kind = suspect.caption.kind
        if kind is Kind.TOTAL:
            if self._adds_up(position, suspect):
                return Verdict.SUM
            return Verdict.STALE if suspect.is_sure else Verdict.NAMESAKE
        if kind in (Kind.BALANCE, Kind.MAYBE_BALANCE):
            return self._balance(position, suspect)
        value = self.values[position]
        if kind is Kind.COUNT:
            fits = value == self.count
        else:  # the mean, rounded to whole units at worst
            fits = abs(value * self.count - self.above) < self.count
        is_statistic = suspect.is_sure or (fits and self.count > 1 and suspect.is_alone)
        return Verdict.STATISTIC if is_statistic and position > self.last_item else None

    def _adds_up(self, position: int, suspect: Suspect) -> bool:
        value = self.values[position]
        if position == 0:
            sure = (self.values[at] for at, each in self.suspects.items() if at and each.is_sure)
            return len(self.values) > 2 and value == sum(self.values[1:]) - sum(sure)
        sums = [self.above, self.section]
        if self.balance is not None:
            named = self.values[self.balance.position]  # an opening balance, or an item
            sums += [
                named + self.above - self.balance.above,
                named + self.above,
                named + self.section,
            ]
        return (suspect.is_alone or self.count > 1) and value in sums

    def _balance(self, position: int, suspect: Suspect) -> Verdict | None:
        earlier, self.balance = self.balance, _Balance(position, self.above, self.count)
        if earlier and self._follows(earlier, position):
            self.found[earlier.position] = Verdict.BALANCE
            return Verdict.BALANCE
        if earlier and self.found.get(earlier.position) not in LEFT_OUT:
            self._add([self.values[earlier.position]])  # it was an item after all
            self.balance = _Balance(position, self.above, self.count)
        closes = self.count > 1 and self.values[position] == self.above
        if suspect.is_sure or (closes and self._is_placed_like_one(position)):
            return Verdict.BALANCE
        return Verdict.BALANCE_NAMESAKE if suspect.caption.kind is Kind.BALANCE else None

    def _is_placed_like_one(self, position: int) -> bool:
        """Among many shoes called New Balance, some add up by chance."""
        caption = self.suspects[position].caption
        return (
            caption.is_specific
            or caption.is_exact
            or not self.first_item < position < self.last_item
        )

    def _follows(self, earlier: _Balance, position: int) -> bool:
        """Whether two balances differ by the items between them, or by all where none is."""
        both = earlier.position, position
        if not all(map(self._is_placed_like_one, both)):
            return False
        change = abs(self.values[position] - self.values[earlier.position])
        if self.count > earlier.items:
            return bool(change == abs(self.above - earlier.above))
        is_carried = change == 0 and any(self.suspects[at].caption.is_specific for at in both)
        is_apart = self.count > 1 and position > self.last_item and change == abs(self.above)
        return bool(is_carried or is_apart)


def _unnamed_total(
    rows: Sequence[Row], values: list[Any], verdicts: dict[int, Verdict]
) -> Verdict | None:
    """A last row that closes the opening balance, or equals the sum and lacks what items have."""
    last = len(rows) - 1
    has_labels = last > 1 and all(len(filled(row)) > 1 for row in rows[-3:-1])
    if not has_labels and last < 3:
        return None
    left_out = sum(values[at] for at, verdict in verdicts.items() if verdict in LEFT_OUT)
    items = sum(values) - left_out - values[last]
    has_opening = verdicts.get(0) is Verdict.BALANCE and values[0] != 0
    if has_opening and last > 2 and values[last] == values[0] + items:
        return Verdict.BALANCE
    if values[last] != items:
        return None
    above = rows[max(0, last - _SAMPLE_ROWS) : last]
    lacks_opening = not cell_at(rows[last], 0).strip() and all(
        cell_at(row, 0).strip() for row in above
    )
    is_bare = has_labels and (len(filled(rows[last])) == 1 or lacks_opening)
    return Verdict.SUM if is_bare else Verdict.COINCIDENCE
