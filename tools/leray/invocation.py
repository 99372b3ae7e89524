"""Turns keywords into a program's options, and its exit status into an exception."""
import numbers
import os
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy

from .errors import ComputationError, InputError
from .programs import Outcome, run_program

PathLike = str | os.PathLike[str]
# They would change what the program prints, which is this module's to read.
RESERVED = ("json", "help", "version")


def path_word(name: str, value: object) -> str:
    """A path as a word that no program takes for an option."""
    if not isinstance(value, (str, os.PathLike)):
        raise TypeError(f"{name} must be a path, not {type(value).__name__}")
    word = os.fsdecode(value)
    if not word or "\0" in word:
        raise ValueError(f"{name} must be a path, not {word!r}")
    return f"./{word}" if word.startswith("-") else word


def value_word(name: str, value: object) -> str:
    if isinstance(value, (str, os.PathLike)):
        if "\0" in os.fsdecode(value):
            raise ValueError(f"{name} holds a null character")
        return os.fsdecode(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return str(int(value))
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return repr(float(value))
    if isinstance(value, numpy.ndarray):
        return value_word(name, value.tolist())
    if isinstance(value, Iterable) and not isinstance(value, (Mapping, bytes)):
        words = [value_word(name, each) for each in value]
        if not words:
            raise ValueError(f"{name} is empty")
        return ",".join(words)
    raise TypeError(f"{name} must be a number, a string, a path or a list of them, "
                    f"not {type(value).__name__}")


def option_name(keyword: str) -> str:
    return "--" + keyword.rstrip("_").replace("_", "-")


def option_words(options: Mapping[str, Any]) -> list[str]:
    """True gives a flag, and False and None give nothing. `petsc` is left to petsc_words."""
    valued, flags = [], []
    for keyword, value in options.items():
        if keyword in RESERVED:
            raise TypeError(f"{keyword} is no keyword of this function")
        if keyword == "petsc" or value is None:
            continue
        if not isinstance(value, (bool, numpy.bool_)):
            valued.append(f"{option_name(keyword)}={value_word(keyword, value)}")
        elif value:
            flags.append(option_name(keyword))
    # In this order, an option that was given as a flag by mistake finds no word to take.
    return valued + flags


def petsc_words(options: Mapping[str, Any]) -> list[str]:
    text = options.get("petsc") or ""
    if not isinstance(text, str) or not re.match(r"\s*(-[A-Za-z]|$)", text):
        raise TypeError(f"petsc must be a string of PETSc's options, such as '-log_view', "
                        f"not {text!r}")
    return shlex.split(text)


def in_keywords(message: str, options: Mapping[str, Any]) -> str:
    """The message, with the keywords of the options that it names."""
    named = [keyword for keyword in options
             if re.search(re.escape(option_name(keyword)) + r"(?![\w-])", message)]
    if not named:
        return message
    return f"{message} [keyword {', '.join(named)}]"


def invoke(program: str, words: Sequence[str], options: Mapping[str, Any],
           json: bool = True) -> Outcome:
    """Runs the program. Bad input raises; any other failure is left to `check`."""
    outcome = run_program(program, [*words, *option_words(options), *["--json"] * json,
                                    *petsc_words(options)])
    outcome.message = in_keywords(outcome.message, options)
    if outcome.status == 2:
        raise InputError(outcome.message)
    return outcome


def check(outcome: Outcome, result: object = None) -> None:
    """Raises if the program failed. `result` is what it left all the same."""
    if outcome.status != 0:
        raise ComputationError(outcome.message, outcome.status, result)
