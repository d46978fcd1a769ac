#!/usr/bin/env python3
"""Fail when cosma.h has a function or constant that the R or the Julia package lacks.

The header is read without SWIG, so that what SWIG drops is noticed. Every name must be in the generated layer, and the
handwritten layer must use every function that the language has an idiom for. Constants reach users through tables made
from the generated layer.
"""

import argparse
import re
import sys
from pathlib import Path

TAKES_C_COMMUNICATOR = {"cosma_create"}

# Base R has no symmetric or triangular matrix type, and so no function for these to be a method of.
WITHOUT_IDIOM = {".R": {"gemmt", "symm", "hemm", "syrk", "herk", "syr2k", "her2k", "trmm"}}


def declared(header: Path) -> tuple[set[str], set[str]]:
    """The header's functions and constants."""
    code = re.sub(r"/\*.*?\*/|//[^\n]*", "", header.read_text(), flags=re.DOTALL)
    functions = set(re.findall(r"\b(cosma_\w+)\s*\(", code)) - TAKES_C_COMMUNICATOR
    constants = set(re.findall(r"\bCOSMA_\w+", code)) - {"COSMA_H", "COSMA_API"}
    if not functions or not constants:
        sys.exit(f"{header} was not understood")
    return functions, constants


def code_of(files: list[Path]) -> str:
    """R or Julia source, without comments and docstrings."""
    return re.sub(r'""".*?"""|#[^\n]*', "", "\n".join(file.read_text() for file in files), flags=re.DOTALL)


def names_in(code: str) -> set[str]:
    return set(re.findall(r"\w+", code))


def for_every_type(routines: set[str]) -> set[str]:
    return {f"cosma_{letter}{routine}" for letter in "sdcz" for routine in routines}


def used_in(code: str) -> set[str]:
    """A routine that exists for each element type is named once, as in `"gemm"` or `:gemm`."""
    return names_in(code) | for_every_type(set(re.findall(r'[":](\w+)', code)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("header", type=Path)
    parser.add_argument("generated", type=Path, help="the generated layer, in the folder of the handwritten one")
    arguments = parser.parse_args()
    generated: Path = arguments.generated
    handwritten = [file for file in generated.parent.glob(f"*{generated.suffix}") if file != generated]

    functions, constants = declared(arguments.header)
    lacking = (functions | constants) - names_in(code_of([generated]))
    unused = functions - used_in(code_of(handwritten)) - for_every_type(WITHOUT_IDIOM.get(generated.suffix, set()))
    gaps = [f"{generated} lacks {name}" for name in sorted(lacking)]
    gaps += [f"nothing else in {generated.parent} uses {name}" for name in sorted(unused)]
    if gaps:
        sys.exit("\n".join(gaps))
    print(f"{len(functions)} functions and {len(constants)} constants are covered")


if __name__ == "__main__":
    main()
