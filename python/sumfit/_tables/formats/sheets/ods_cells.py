"""What one cell of an ods sheet holds, from its attributes and the text that it shows."""

import datetime
import re

from sumfit._tables.formats.sheets.grid import UNNAMED_FORMULA
from sumfit._tables.formats.sheets.values import DAY_SECONDS, duration, moment, number
from sumfit._tables.table import Boolean, Unknown

OFFICE, STYLE, TABLE, TEXT = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 "  # expat puts a space before the local name
    for name in ("office", "style", "table", "text")
)
_TYPE, _FORMULA = f"{OFFICE}value-type", f"{TABLE}formula"
_CALC_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
_VALUE_OF = {
    **dict.fromkeys(("float", "percentage", "currency"), f"{OFFICE}value"),
    **{kind: f"{OFFICE}{kind}-value" for kind in ("date", "time", "boolean", "string")},
}
# As #DIV/0! and Err:502, translated.
_ERROR = re.compile(r"#[^\s#]{2,20}|[^\W\d]{3,8} ?: ?[0-9]{3}")
_PERIOD = re.compile(r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def cell_text(attributes: dict[str, str], shown: str | None) -> str | None:
    """None for a formula that was never calculated. `shown` is None without a paragraph."""
    kind = attributes.get(_TYPE, "")
    value = attributes.get(_VALUE_OF.get(kind, f"{OFFICE}value"))
    is_formula = _FORMULA in attributes
    if is_error := "error" in (kind, attributes.get(_CALC_TYPE)):
        value = None
    is_nothing = not value or (kind != "string" and not value.strip("0."))
    if is_error or (is_nothing and shown and kind != "string" and _ERROR.fullmatch(shown)):
        return Unknown(shown if shown and shown.startswith("#") else "#VALUE!")
    # A program that calculates a result also shows it, and "" as an empty paragraph.
    is_unshown = shown is None or (not shown and kind not in ("", "string"))
    if is_formula and is_nothing and is_unshown and (kind, value) != ("string", ""):
        return None
    if not value or kind == "string":
        if kind in _VALUE_OF and kind != "string" and not shown:
            return Unknown("#VALUE!")
        return value or shown or ""
    if kind == "date":
        return moment(datetime.datetime.fromisoformat(value).replace(tzinfo=None))
    if kind == "time":
        return _period(value)
    if kind == "boolean" or (shown in ("TRUE", "FALSE") and value in ("0", "1")):
        return Boolean(value.lower() in ("true", "1"))
    try:
        return number(int(value) if value.lstrip("-").isdigit() else float(value))
    except ValueError:
        return value


def formula_of(attributes: dict[str, str]) -> str:
    """Without the prefix, such as "of:", that names its syntax."""
    formula = attributes[_FORMULA].partition("=")[2]
    return f"={formula}" if formula else UNNAMED_FORMULA


def _period(value: str) -> str:
    if (parts := _PERIOD.fullmatch(value)) is None:
        return value
    sign, *counts = parts.groups("0")
    units = (DAY_SECONDS, 3600, 60, 1)
    seconds = sum(float(count) * unit for count, unit in zip(counts, units, strict=True))
    return duration(-seconds if sign else seconds, on_a_clock=False)
