"""The theorem of a proved report, sentence by sentence as the text report has it."""
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from .ledger import Entry, Ledger, requires
from .text import double, down, number, outward, up

NUMBERS = ["no", "one", "two", "three"]
BOUND_DIGITS = 3


def datum(report: Entry) -> str:
    """The far field, as a display."""
    terms: list[str] = []
    for degree, is_odd, value in sorted(
            (int(degree), is_odd, value)
            for is_odd, key in enumerate(("far_field", "far_field_odd"))
            for degree, value in report[key]):
        if degree % 2 == is_odd:
            shape = rf"{degree * (degree + 1)}P_{{{degree}}},\ P_{{{degree}}}',\ 0"
        else:
            shape = rf"0,\ 0,\ P_{{{degree}}}'"
        sign = "-" if value < 0 else "+" if terms else ""
        terms.append(rf"&{sign}{double(abs(value))}\,({shape})")
    lines = "\\\\\n".join(terms or ["&0"])
    return f"{{\\allowdisplaybreaks\\begin{{align*}}\nA ={{}}{lines}\n\\end{{align*}}}}"


def setting(ledger: Ledger) -> str:
    velocity, factors = "A/r", ""
    if ledger.is_interval:  # the report has rounded these ends inward
        low, high = (number(Decimal(end)) for end in ledger.report["factor"])
        velocity = "sA/r"
        factors = rf"All that follows holds for every factor $s\in[{low},\ {high}]$. "
    return rf"""Let $P_l=P_l(\cos\theta)$ be the Legendre polynomials and ${{}}'=d/d\theta$.
In spherical components, and with each decimal read as the nearest double, let
{datum(ledger.report)}%
{factors}A profile is a divergence-free field $U$ with
\[ -\tfrac12U-\tfrac12x\cdot\nabla U-\Delta U+U\cdot\nabla U+\nabla P=0 \]
in distributions, where $P$ is Leray's pressure, and with $U-\bar U_k\in H^1(\mathbb R^3)$.
Each stored $\bar U_k$ is Lipschitz, and $\nabla^j(\bar U_k-{velocity})=O(r^{{-3-j}})$ for every
$j$. So $U(x/\sqrt t)/\sqrt t$ is a self-similar Navier--Stokes solution with the initial velocity
${velocity}$. Norms are in $L^2(\mathbb R^3)$."""


def symmetry(claim: Entry) -> str:
    space = claim["class"]
    if space["wavenumber"] > 0:
        words = rf"of wavenumber ${int(space['wavenumber'])}$"
    else:
        words = "axisymmetric" if space["swirl"] else "axisymmetric, swirl-free"
    return words + {"even": " and even in $z$", "odd": " and odd in $z$", "none": ""}[
        space["parity"]]


def distances(ledger: Ledger, claim: Entry, letter: str, index: int) -> str:
    difference = rf"{letter}_{{{index}}}-\bar {letter}_{{{index}}}"
    plain, gradient = (up(ledger.hull(claim, name)[1], BOUND_DIGITS)
                       for name in ("distance", "distance_grad"))
    return rf"\[ \|{difference}\|\le{plain},\qquad\|\nabla({difference})\|\le{gradient}. \]"


def profile(ledger: Ledger, claim: Entry, digits: int) -> str:
    k = ledger.solution(claim)
    lines = [rf"There is a profile $U_{{{k}}}$ that is {symmetry(claim)}, with",
             distances(ledger, claim, "U", k)]
    radius = ledger.hull(claim, "uniqueness_radius")[0]
    if radius > 0:
        lines.append("No other profile of that class is closer than "
                     rf"${down(radius, BOUND_DIGITS)}$ to $\bar U_{{{k}}}$ in $H^1$.")
    if ledger.is_interval:
        lines.append(rf"These profiles $U_{{{k}}}$ form one continuous branch.")
    if requires(claim, "asymmetric"):
        lines.append("It is not even in $z$: its odd part has a norm in "
                     f"${outward(ledger.hull(claim, 'asymmetry'), digits)}$. "
                     "Its mirror image is another profile with the same far field.")
    return "\n".join(lines)


def eigenpair(ledger: Ledger, claim: Entry, digits: int) -> str:
    imaginary = ledger.hull(claim, "lambda_imaginary")
    kind, enclosure = "real", outward(ledger.hull(claim, "lambda"), digits)
    if any(imaginary):
        kind, enclosure = "complex", rf"{enclosure}+i\,{outward(imaginary, digits)}"
    verdict = "is unstable" if requires(claim, "unstable") else "has an eigenpair"
    index = int(claim["index"])
    return rf"""$U=U_{{{ledger.solution(claim)}}}$ {verdict}. There is a divergence-free
$v=v_{{{index}}}\ne0$ in $H^1$, {symmetry(claim)}, and a {kind} number $\lambda$ such that, with
Leray's pressure $q$,
\[ -\tfrac12v-\tfrac12x\cdot\nabla v-\Delta v+U\cdot\nabla v+v\cdot\nabla U+\nabla q=\lambda v, \]
\[ \lambda\in{enclosure}, \]
{distances(ledger, claim, "v", index)}"""


def whole(claim: Entry, name: str) -> int:
    return int(Decimal(claim["constants"][name][1]))


def stability(ledger: Ledger, claim: Entry) -> str:
    radius = down(ledger.hull(claim, "stability_radius")[0], BOUND_DIGITS)
    return rf"""So $U_{{{ledger.solution(claim)}}}$ is stable, also nonlinearly, with the radius
$R={radius}$. Let $u_U$ be its self-similar solution, and $u$ any weak solution such that $u-u_U$ is
locally in $L^\infty L^2\cap L^2H^1$ for $t>0$, and obeys the energy inequality of a difference from
almost every time. No symmetry is asked of $u$. If $\|u(t)-u_U(t)\|<Rt^{{1/4}}$ at one such time,
then $t^{{-1/4}}\|u(t)-u_U(t)\|\to0$ as $t\to\infty$. If that holds at such times that tend to $0$,
then $u=u_U$."""


def shows_instability(claim: Entry) -> bool:
    if claim["kind"] == "count":
        return whole(claim, "dimension") > 0 and Decimal(claim["constants"]["below"][1]) <= 0
    return requires(claim, "unstable")


def share(part: Entry) -> str:
    """What one class adds to a count."""
    text = f"${whole(part, 'eigenvalues')}$ {symmetry(part)}"
    if part["class"]["wavenumber"] > 0:
        text += ", and as many of the opposite wavenumber"
    return text


def count(ledger: Ledger, claim: Entry, digits: int) -> str:
    k, total, ends = ledger.solution(claim), whole(claim, "dimension"), claim["constants"]["below"]
    line = number(Decimal(ends[0]))
    text = ("Among all divergence-free fields in $L^2$, of every wavenumber and parity and with "
            rf"swirl, the linearisation about $U_{{{k}}}$ has ")
    if ends[0] != ends[1]:
        line = r"\delta"
        text = rf"The following holds for a $\delta\in{outward(ends, digits)}$. {text}"
    if total == 0:
        text += rf"no spectrum with $\operatorname{{Re}}\lambda\le{line}$."
    else:
        parts = [share(part) for part in ledger.supports(claim, "class")
                 if whole(part, "eigenvalues") > 0]
        text += (rf"exactly ${total}$ eigenvalue{'s' * (total > 1)} with "
                 rf"$\operatorname{{Re}}\lambda<{line}$, counted with algebraic multiplicity, and "
                 f"no other spectrum there or on that line: {'; '.join(parts)}.")
    if "stability_radius" in claim["constants"]:
        return f"{text}\n{stability(ledger, claim)}"
    if shows_instability(claim):
        return f"{text} So $U_{{{k}}}$ is unstable."
    return text


def wave(mode: Entry) -> str:
    m = int(mode["class"]["wavenumber"])
    low, high = (Decimal(end) for end in mode["constants"]["lambda_imaginary"])
    speed = (Context(rounding=ROUND_FLOOR).divide(high, -m),
             Context(rounding=ROUND_CEILING).divide(low, -m))
    return rf"""a rotating wave: a field $V$ that is not axisymmetric, and a number
$\Omega\ne0$, with
\[ -\tfrac12V-\tfrac12x\cdot\nabla V-\Delta V+V\cdot\nabla V
+\Omega\,\partial_\varphi V+\nabla P=0. \]
As $\varepsilon\to0$, $\Omega$ comes arbitrarily near ${outward(speed, 6)}$. $V$, turned through the
angle $-\Omega\log t$, gives a second solution with the initial velocity $sA/r$. It is discretely
self-similar, with the factor $\exp(\pi/({m}|\Omega|))$, and not self-similar."""


def bifurcation(ledger: Ledger, claim: Entry, digits: int) -> str:
    mode, = ledger.supports(claim, "eigenpair")
    if mode["class"]["wavenumber"] == 0:
        new = "two profiles of no parity, which are mirror images of each other."
    elif mode["class"]["complex"]:
        new = wave(mode)
    else:
        new = ("a profile that is not axisymmetric. Its rotations about the axis are a whole "
               "circle of self-similar solutions with one axisymmetric initial velocity.")
    # An eigenpair is named as on the first piece, where the theorem speaks of it.
    index = ledger.first_like(mode)["index"]
    return rf"""The eigenvalue of $v_{{{int(index)}}}$ is simple within its class, and crosses
$\operatorname{{Re}}\lambda=0$ at a factor in ${outward(claim["constants"]["factor"], digits)}$.
New solutions branch off there. For every small $\varepsilon>0$ there is a factor $s$ in that
interval whose far field has, at the distance $\varepsilon(1+O(\varepsilon))$ from
$U_{{{ledger.solution(claim)}}}$ in $L^2$, {new}
It is not claimed on which side of the crossing they lie, that they form a curve, or that they are
stable."""


def solutions(report: Entry) -> str:
    if report["solutions"] < 2:
        return ""
    total, stable = NUMBERS[report["solutions"]], report["stable_solutions"]
    text = (f"So this initial velocity $u_0$ has at least {total} distinct self-similar solutions. "
            r"Each tends to it in the sense $\|u(t)-u_0\|=Ct^{1/4}$, and none has finite energy.")
    if stable > 0:
        text += f" At least {NUMBERS[stable]} of them {'is' if stable == 1 else 'are'} stable."
    return text


def neighbourhood(report: Entry, digits: int) -> str:
    allowed = report["far_field_class"]
    kept = ", even in $z$" * allowed["even"] + ", swirl-free" * (not allowed["swirl"])
    text = rf"""All this, but for the enclosures and radii, also holds with any smooth axisymmetric
$A'$ in the place of $A$, if $A'/r$ is divergence-free{kept} and
$\sup|A'-A|\le{down(report["far_field_radius"][0], BOUND_DIGITS)}$. Each $\bar U_k$ then gains the
heat flow, at the time $1$, of the change in the initial velocity."""
    if report["far_field_lambda"] is not None:
        text += (r" For all of these, the first $\lambda$ has its real part in "
                 f"${outward(report['far_field_lambda'], min(digits, 7))}$.")
    return text


def poisson(claim: Entry, source: str, digits: int) -> str:
    constants = claim["constants"]
    return rf"""(A model problem; it says nothing about fluids.) {source}
On the unit cube there is a $w\in H^1_0$ with, in $L^2$ norms,
\[ -\Delta w+w^2=64F\,xyz(1-x)(1-y)(1-z), \]
\[ \|\nabla w\|\in{outward(constants["gradient_norm"], digits)},\qquad
\|\nabla(w-\bar w)\|\le{up(constants["distance_grad"][1], BOUND_DIGITS)}. \]"""


def theorem(ledger: Ledger, digits: int) -> str:
    """What goes inside a theorem environment."""
    if ledger.report["problem"] == "poisson":
        claim, = ledger.claims
        low, high = claim["constants"]["source"]
        source = f"Let $F={number(Decimal(low))}$."
        if low != high:
            source = rf"The following holds for an $F\in{outward((low, high), 12)}$."
        return poisson(claim, source, digits)
    writers = {"profile": profile, "eigenpair": eigenpair, "count": count,
               "bifurcation": bifurcation}
    parts = [setting(ledger)]
    for claim in ledger.claims:
        if claim["kind"] in writers and (ledger.leads(claim) or claim["kind"] == "bifurcation"):
            parts.append(writers[claim["kind"]](ledger, claim, digits))
    parts += [solutions(ledger.report), neighbourhood(ledger.report, digits)]
    return "\n\n".join(part for part in parts if part)


def remarks(ledger: Ledger) -> str:
    """What is not claimed, and what follows only by analysis."""
    if ledger.report["problem"] == "poisson":
        return "It is not claimed that there is no other solution."
    unstable = any(shows_instability(claim) for claim in ledger.claims)
    counted = {claim["profile"] for claim in ledger.of_kind("count")}
    total = ledger.report["solutions"]
    lines = ["It is not claimed that there is no other profile."]
    if len(counted) < len(ledger.of_kind("profile")):
        lines.append("Where no eigenvalues are counted, it is not claimed that a profile is "
                     "stable, or that it has no other eigenvalue.")
    if not unstable and total < 2 and not ledger.of_kind("bifurcation"):
        lines.append("This theorem does not claim nonuniqueness.")
    lines.append("The profiles' smoothness and pointwise decay are analysis, and are not "
                 "machine-checked.")
    if unstable:
        lines.append("Nor is the step from an unstable eigenvalue to distinct Leray--Hopf "
                     "solutions. For a real eigenvalue it is the analysis of arXiv:2509.25116.")
    if total >= 2:
        lines.append("It follows that a compactly supported initial velocity of finite energy, "
                     f"equal to $u_0$ near the origin, has at least {NUMBERS[total]} distinct "
                     "Leray--Hopf solutions with no force, for a short time. This step is "
                     "analysis, and is not machine-checked.")
    return "\n".join(lines)
