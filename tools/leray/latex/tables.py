"""The constants and the margins of every claim, as long tables."""
from collections.abc import Iterator
from decimal import Decimal

from .ledger import Entry, Ledger
from .text import double, down, number, outward, typewriter

MARGIN_DIGITS = 3


def heading(claim: Entry) -> str:
    words = [f"{typewriter(claim['kind'])} {int(claim['index'])}"]
    if "class" in claim:
        space = claim["class"]
        parity = {"even": "even", "odd": "odd", "none": "no parity"}[space["parity"]]
        words += [f"$m={int(space['wavenumber'])}$", parity]
    if "piece" in claim:
        words.append(f"factors ${double(claim['piece'][0])}$ to ${double(claim['piece'][1])}$")
    return ", ".join(words)


def table(columns: list[str], sections: list[tuple[Entry, list[str]]]) -> str:
    lines = [rf"\begin{{longtable}}{{{'l' * len(columns)}}}",
             rf"\hline {' & '.join(columns)}\\ \hline\endhead"]
    for claim, rows in sections:
        if rows:
            lines.append(rf"\multicolumn{{{len(columns)}}}{{l}}{{{heading(claim)}}}\\*")
            lines += [rf"\quad{row}\\" for row in rows] + [r"\hline"]
    return "\n".join([*lines, r"\end{longtable}"])


def constant_rows(claim: Entry, digits: int) -> Iterator[str]:
    for name, ends in claim["constants"].items():
        value = number(Decimal(ends[0])) if ends[0] == ends[1] else outward(ends, digits)
        yield f"{typewriter(name)} & ${value}$"


def margin_rows(claim: Entry) -> Iterator[str]:
    for entry in claim["hypotheses"]:
        margin = "holds" if entry["margin"] is None else f"${down(entry['margin'], MARGIN_DIGITS)}$"
        yield f"{typewriter(entry['name'])} & {typewriter(entry['statement'])} & {margin}"


def constants(ledger: Ledger, digits: int) -> str:
    return table(["constant", "enclosure"],
                 [(claim, list(constant_rows(claim, digits))) for claim in ledger.claims])


def margins(ledger: Ledger) -> str:
    return table(["hypothesis", "statement", "margin, at least"],
                 [(claim, list(margin_rows(claim))) for claim in ledger.claims])
