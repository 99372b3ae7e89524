"""Numbers, rounded in a stated direction, and text that is safe in LaTeX."""
import os
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

End = str | Decimal


def number(value: Decimal) -> str:
    """For math mode, with every digit."""
    if value.is_nan():
        raise ValueError("an end is not a number")
    if value.is_infinite():
        return r"-\infty" if value < 0 else r"\infty"
    value = value.normalize(Context(prec=len(value.as_tuple().digits)))
    if value.is_zero():
        return "0"
    if -4 <= value.adjusted() < 7:
        return f"{value:f}"
    mantissa, exponent = f"{value:e}".split("e")
    return rf"{mantissa}\cdot10^{{{int(exponent)}}}"


def double(value: float) -> str:
    """The shortest decimal whose nearest double this is."""
    return number(Decimal(repr(float(value))))


def down(end: End, digits: int) -> str:
    return number(Context(prec=digits, rounding=ROUND_FLOOR).plus(Decimal(end)))


def up(end: End, digits: int) -> str:
    return number(Context(prec=digits, rounding=ROUND_CEILING).plus(Decimal(end)))


def outward(ends: Sequence[End], digits: int) -> str:
    return rf"[{down(ends[0], digits)},\ {up(ends[1], digits)}]"


def typewriter_letter(letter: str) -> str:
    if letter.isalnum():
        return letter
    if letter == " ":
        return r"\ "
    return rf"\symbol{{{ord(letter)}}}"


def typewriter(text: str) -> str:
    """Any string, even one that is no Unicode. A byte that is not printable ASCII shows as \\xNN,
    and a line may break after every eight."""
    shown = "".join(chr(byte) if 32 <= byte < 127 else rf"\x{byte:02x}"
                    for byte in os.fsencode(text))
    letters = [typewriter_letter(letter) for letter in shown]
    parts = ["".join(letters[at:at + 8]) for at in range(0, len(letters), 8)]
    return r"\texttt{" + "\\allowbreak%\n".join("{" + part + "}" for part in parts) + "}"
