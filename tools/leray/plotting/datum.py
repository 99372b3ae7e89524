"""Names a figure's datum, and finds the parameter by which its owner knows it."""
from dataclasses import dataclass
from typing import Any

import numpy
from matplotlib.axis import Axis

from ..far_field import FarField, Term, is_even
from .marks import literal, signed_number
from .settings import Settings, parse_parameter

ROUNDING = 1e-11  # a fit leaves coefficients of this share of the largest, which mean nothing
MOST_LISTED = 4


@dataclass
class Parameter:
    """offset + unit * factor."""

    symbol: str
    column: str  # its name in a table
    unit: float = 1
    offset: float = 0
    is_own: bool = True  # or else it is the bare factor

    def __call__(self, factor: Any) -> Any:
        return self.offset + self.unit * numpy.asarray(factor)

    def label(self, axis: Axis) -> None:
        """The factor grows along the axis, also where the parameter falls."""
        axis.set_label_text(self.symbol if self.is_own else f"{self.column} {self.symbol}")
        if self.unit < 0:
            axis.set_inverted(True)


def terms_of(far_field: FarField) -> dict[Term, float]:
    terms = far_field.coefficients
    largest = max((abs(value) for value in terms.values()), default=0.0)
    return {term: value for term, value in terms.items() if abs(value) > ROUNDING * largest}


def term_symbol(term: Term) -> str:
    degree, family = term
    return f"$c_{{{degree}}}$" if is_even(term) else rf"$c_{{{degree}}}^\mathrm{{{family[:3]}}}$"


def swirl_sigma(far_field: FarField) -> float | None:
    """Sigma, if this is the swirl of Guillod and Sverak."""
    theta = numpy.linspace(0.1, 3, 30)
    sigma = float(far_field(numpy.pi / 2)[2])
    misfit = far_field(theta) - numpy.outer([0, 0, sigma], numpy.exp(-4 / numpy.tan(theta)**2))
    return sigma if abs(misfit).max() < 1e-5 * abs(sigma) else None


def describe(far_field: FarField) -> str:
    if far_field.name:
        return literal(far_field.name)
    sigma, terms = swirl_sigma(far_field), terms_of(far_field)
    if sigma is not None:
        return rf"Guillod and Šverák's swirl, $\sigma$ = {signed_number(sigma, '.6g')}"
    if not terms:
        return "at rest"
    largest = sorted(terms, key=lambda term: -abs(terms[term]))[:MOST_LISTED]
    text = ", ".join(f"{term_symbol(term)} = {signed_number(terms[term], '.6g')}"
                     for term in sorted(largest))
    return text if len(terms) <= MOST_LISTED else f"{text}, among {len(terms)} terms"


def datum_title(far_field: FarField | None, settings: Settings) -> str:
    if settings.name is not None:
        return settings.name and f"Datum: {settings.name}"
    return "" if far_field is None else f"Datum: {describe(far_field)}"


def own_parameter(step: FarField, base: FarField, bare: Parameter) -> tuple[Parameter, str]:
    """Of base + factor * step, with the words for that second summand."""
    terms, sigma = terms_of(step), swirl_sigma(step)
    if len(terms) == 1:
        (term, unit), = terms.items()
        column = f"c_{term[0]}" if is_even(term) else f"c_{term[0]}_{term[1]}"
        words = f"the {term[1]} Legendre term {term_symbol(term)}"
        return (Parameter(term_symbol(term), column, unit, base[term]),
                f"{literal(step.name)}, {words}" if step.name else words)
    if sigma is not None and not base.has_swirl:
        return Parameter(r"$\sigma$", "sigma", sigma), r"Guillod and Šverák's swirl $\sigma$"
    return bare, f"{bare.symbol} × ({describe(step)})"


FACTOR = Parameter("$s$", "factor", is_own=False)
WEIGHT = Parameter("$t$", "weight", is_own=False)
REST = FarField({})


def chosen_parameter(settings: Settings) -> Parameter | None:
    if settings.parameter is None:
        return None
    name, unit = parse_parameter(settings.parameter)
    return Parameter(name, name.replace("$", "").replace("\\", ""), unit)


def family(step: FarField | None, base: FarField, settings: Settings) -> tuple[Parameter, str]:
    """The parameter and the title for the far fields base + factor * step."""
    chosen = chosen_parameter(settings)
    if step is None:
        return chosen or FACTOR, datum_title(None, settings)
    parameter, words = own_parameter(step, base, FACTOR)
    if chosen:
        parameter, words = chosen, multiple(chosen, step)
    elif parameter.offset:  # the parameter holds that term of the base
        base = FarField({term: value for term, value in base.coefficients.items()
                         if term not in terms_of(step)})
    if base != REST:
        words += f", added to {describe(base)}"
    if settings.name is not None:
        return parameter, datum_title(None, settings)
    return parameter, f"Datum: {words}"


def multiple(parameter: Parameter, step: FarField) -> str:
    if step.name:
        return f"{literal(step.name)}, with the amplitude {parameter.symbol}"
    return f"{parameter.symbol} × ({describe(step / parameter.unit)})"


def plane(first: FarField, second: FarField,
          settings: Settings) -> tuple[Parameter, Parameter, str]:
    """The two parameters and the title for the far fields factor * first + weight * second."""
    if terms_of(first).keys() & terms_of(second).keys():  # no coefficient belongs to one alone
        (factor, one), (weight, other) = ((bare, f"{bare.symbol} × ({describe(part)})")
                                          for bare, part in ((FACTOR, first), (WEIGHT, second)))
    else:
        factor, one = own_parameter(first, REST, FACTOR)
        weight, other = own_parameter(second, REST, WEIGHT)
    chosen = chosen_parameter(settings)
    if chosen:
        factor, one = chosen, multiple(chosen, first)
    if settings.name is not None:
        return factor, weight, datum_title(None, settings)
    return factor, weight, f"Datum: {one}, plus {other}"
