"""A function for each command: see docs/python.md.

Keywords are the command's options: `odd_only=True` is --odd-only, `wavenumber=[0, 1]` is
--wavenumber 0,1 and `from_=0.8` is --from 0.8. `petsc="-log_view"` goes to PETSc."""
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

from .branches import Diagram
from .errors import ComputationError, InputError
from .evolution import Evolution
from .far_field import FarField, read_table
from .files import parse_json, read_file
from .invocation import PathLike, check, invoke, option_words, path_word
from .neutral_curves import StabilityMap
from .operands import Operands, Source, choice_of_profile
from .poisson_model import Poisson, read_poisson
from .programs import Outcome
from .reports import Batch
from .solutions import Solutions, read_solutions
from .spectra import Crossing, Spectrum
from .verification import Proof

Result = TypeVar("Result")
# `prove` hands these to leray-verify, and all others but `quiet` to `certificate`.
VERIFIER_KEYWORDS = ("all", "backend", "statement", "threads")


def solve(command: str, far: Source, output: PathLike | None, options: dict[str, Any],
          json: bool = True) -> Outcome:
    folder = None if output is None else path_word("output", output)
    with Operands(folder) as operands:
        options = choice_of_profile(far, options) | {"output": folder}
        if options.get("direction") is not None:
            options["direction"] = operands.word("direction", options["direction"])
        return invoke("leray-solve", [command, operands.word("far", far)], options, json)


def printed(outcome: Outcome) -> dict[str, Any]:
    """The program's JSON. If it failed before it gave any, that is the error."""
    try:
        return dict(json.loads(outcome.output))
    except (TypeError, ValueError):
        check(outcome)
        raise ComputationError("the program printed no result", outcome.status) from None


def result_of(kind: type[Result], outcome: Outcome, index: Path | None = None) -> Result:
    """From the output folder's index if there is one, since that may have more digits than were
    printed. If the program failed after it gave a result, the exception carries that."""
    content = printed(outcome)
    try:
        result = read_file(index.absolute()) if index else parse_json(content, Path())
    except InputError:
        check(outcome)
        raise
    check(outcome, result)
    assert isinstance(result, kind)
    return result


def named_after(far: Source, result: Result) -> Result:
    """Gives the result the very far field of the call: no program keeps its name, and they print
    only 12 digits."""
    found = getattr(result, "far_field", None)
    if isinstance(far, FarField) and isinstance(found, FarField) and found.is_close(far):
        setattr(result, "far_field", far)
    return result


def spectrum(far: Source, **options: Any) -> Spectrum:
    """The lowest eigenvalues of a profile, and whether it is stable, in floating point."""
    return named_after(far, result_of(Spectrum, solve("spectrum", far, None, options)))


def crossing(far: Source, **options: Any) -> Crossing:
    """The factor at which an eigenvalue of factor * far crosses zero.

    By default that is the odd axisymmetric one; wavenumber="all" gives the first instability."""
    return named_after(far, result_of(Crossing, solve("crossing", far, None, options)))


def search(output: PathLike, start: Source | None = None, **options: Any) -> Spectrum:
    """Searches for an unstable far field, and writes its table. It is the result's `far_field`."""
    if options.get("skip_finished"):
        raise TypeError("skip_finished would leave no spectrum to return; "
                        "FarField.load reads the output of a finished search")
    table = path_word("output", output)
    with Operands(table) as operands:
        word = None if start is None else operands.word("start", start)
        result = result_of(Spectrum, invoke("leray-solve", ["search"],
                                            options | {"output": table, "start": word}))
    result.far_field = read_table(Path(table))
    return result


def written(outcome: Outcome, output: PathLike) -> Solutions:
    check(outcome)
    result = read_solutions(Path(output))
    if outcome.output:  # with skip_finished there may be none
        result.content = printed(outcome)
    return result


def certificate(far: Source, output: PathLike, **options: Any) -> Solutions:
    """Writes a certificate, and returns its fields. Nothing is proved until `verify` accepts it."""
    outcome = solve("certificate", far, path_word("output", output), options)
    return named_after(far, written(outcome, output))


def import_(mat_file: PathLike, output: PathLike, **options: Any) -> Solutions:
    """As `certificate`, from the profile of Hou, Wang and Yang."""
    return written(invoke("leray-solve", ["import", path_word("mat_file", mat_file)],
                          options | {"output": path_word("output", output)}), output)


def verify(file: PathLike | Solutions, **options: Any) -> Proof:
    """Runs leray-verify. "not proved" is a result, with its `reason`, and no exception."""
    path = path_word("file", file.file if isinstance(file, Solutions) else file)
    outcome = invoke("leray-verify", [path], options)
    proof = Proof("verification", printed(outcome), Path(path).absolute().parent,
                  Path(path).absolute())
    # A report counts only with the exit status that belongs to its verdict.
    if outcome.status != (0 if proof.proved else 1):
        raise ComputationError(outcome.message, outcome.status)
    return proof


def prove(far: Source, output: PathLike, **options: Any) -> Proof:
    """`certificate`, then `verify`. Each gets its own keywords."""
    checking = {name: options.pop(name) for name in VERIFIER_KEYWORDS if name in options}
    # What can be found wrong with the second step should not wait for the first.
    check(invoke("leray-verify", [*option_words(checking), "--version"], {}, json=False))
    fields = certificate(far, output, **options)
    return verify(fields, quiet=options.get("quiet"), **checking)


def continue_(far: Source, output: PathLike, *, to: float, **options: Any) -> Diagram:
    """Follows factor * far, or far + factor * direction, with its bifurcations."""
    outcome = solve("continue", far, path_word("output", output), options | {"to": to})
    return named_after(far, result_of(Diagram, outcome, Path(output, "branch.json")))


def neutral(far: Source, output: PathLike, *, direction: Source, **options: Any) -> StabilityMap:
    """Follows the crossings of factor * far + weight * direction, for weights `from_` to `to`."""
    outcome = solve("neutral", far, path_word("output", output), options | {"direction": direction})
    result = named_after(far, result_of(StabilityMap, outcome, Path(output, "neutral.json")))
    if isinstance(direction, FarField):
        result.direction.name = direction.name
    return result


def evolve(far: Source, output: PathLike, *, perturb: float, until: float,
           **options: Any) -> Evolution:
    """The flow from U + perturb v, up to the self-similar time `until`."""
    options |= {"perturb": perturb, "until": until}
    outcome = solve("evolve", far, path_word("output", output), options)
    return result_of(Evolution, outcome, Path(output, "evolution.json"))


def batch(fars: Source | Iterable[Source], output: PathLike, **options: Any) -> Batch:
    """Takes many cases to a verdict. If one gets none, the exception's `result` has the rest."""
    folder = path_word("output", output)
    if isinstance(fars, (str, os.PathLike, FarField)) or not isinstance(fars, Iterable):
        fars = [fars]
    sources = list(fars)
    if any(choice_of_profile(far, {}).get("profile") for far in sources):
        raise ValueError("fars holds a later profile of a file, which a batch cannot name")
    with Operands(folder) as operands:
        words = [operands.word("fars", far) for far in sources]
        outcome = invoke("leray-solve", ["batch", *words], options | {"output": folder})
    return result_of(Batch, outcome, Path(folder, "summary.json"))


def reverify(folder: PathLike, **options: Any) -> Batch:
    """Verifies each certificate in a folder. One that is not proved is a verdict, and no error."""
    outcome = invoke("leray-solve", ["reverify", path_word("folder", folder)], options)
    return Batch("batch", printed(outcome), Path(folder).absolute())


def export(source: Source | Evolution, output: PathLike, **options: Any) -> Path:
    """Writes stored fields, or a flow in time, for ParaView."""
    if isinstance(source, FarField):
        raise TypeError("source must be stored fields or a flow in time, not a FarField")
    if isinstance(source, Evolution):
        source = source.profile_file.parent
    check(invoke("leray-solve", ["export", Operands().word("source", source)],
                 options | {"output": path_word("output", output)}, json=False))
    return Path(output)


def poisson(source: float, output: PathLike, **options: Any) -> Poisson:
    """Writes a certificate for the model problem of docs/poisson.md."""
    check(invoke("leray-solve", ["poisson"],
                 options | {"source": source, "output": path_word("output", output)}))
    return read_poisson(Path(output))


def table(far: Source, output: PathLike, **options: Any) -> FarField:
    """Writes the coefficients of a far field."""
    check(solve("table", far, path_word("output", output), options, json=False))
    return read_table(Path(output))
