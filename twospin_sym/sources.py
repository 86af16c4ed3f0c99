"""What the commands work on: the paper's derivations, or those of a user's script."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Protocol, TypeVar

import twospin_sym
from twospin_sym.codegen.folder import Folder, Library, Topic
from twospin_sym.codegen.lanes import batch_files
from twospin_sym.codegen.names import Scope, identifier
from twospin_sym.control.compiled import FORMULAS
from twospin_sym.derivations import TOPICS
from twospin_sym.errors import InputError, TwospinError
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.steps.script import Script, run_script

_PACKAGE = Path(twospin_sym.__file__).parent
# Found without importing it, since it may be empty or broken. In a checkout it is a link, or a
# plain file where Git makes no links.
_LINK = _PACKAGE / "generated"
GENERATED = _LINK.resolve() if _LINK.is_dir() else _PACKAGE.parent / "generated"

Item = TypeVar("Item")


class Progress(Protocol):
    def __call__(self, items: Sequence[Item], description: str) -> Iterable[Item]: ...


def paper_derivation(topic: str) -> Derivation:
    derivation: Derivation = import_module(f"twospin_sym.derivations.{topic}").derivation
    return derivation


def paper_derivations(progress: Progress) -> dict[str, Derivation]:
    return {topic: paper_derivation(topic) for topic in progress(TOPICS, "Deriving")}


def paper_library(derivations: Mapping[str, Derivation]) -> Library:
    topics = [Topic(name, x.title, x.formulas) for name, x in derivations.items()]
    by_hand = _PACKAGE / "control" / "c"
    header, source = ((by_hand / name).read_text("utf-8") for name in ("driver.h", "driver.c"))
    in_lanes = [x for topic in topics for x in topic.formulas if x.name in FORMULAS]
    batch = batch_files(in_lanes, ["propagation.h"])
    batch |= {x.name: x.read_text("utf-8") for x in sorted(by_hand.glob("lanes/[a-z]*.[ch]"))}
    return Library("twospin", topics, header, source, {f"lanes/{x}": batch[x] for x in batch})


def script_derivations(path: Path) -> dict[str, Derivation]:
    """The script's own derivations, which give its generated code."""
    return topics(path, replace(run_script(path), imported={}))


def topics(path: Path, script: Script) -> dict[str, Derivation]:
    """A script's derivations, after those that it imports, each named after its module."""
    modules = [*script.imported.items(), (path.stem, script.derivations)]
    listed = [(module, derivation) for module, own in modules for derivation in own]
    names = Scope(lambda name: False).claim_all([module for module, _ in listed])
    return {name: derivation for name, (_, derivation) in zip(names, listed, strict=True)}


def script_library(path: Path, derivations: Mapping[str, Derivation]) -> Library:
    return named_library(path.stem, derivations)


def named_library(name: str, derivations: Mapping[str, Derivation]) -> Library:
    """Their formulas, as one topic."""
    formulas = [formula for x in derivations.values() for formula in x.formulas]
    title = next((x.title for x in derivations.values()), name)
    return Library(identifier(name), [Topic(name, title, formulas)])


def generate(
    library: Library,
    root: Path,
    say: Callable[[str], None],
    warn: Callable[[str], None],
    *,
    check: bool = False,
) -> None:
    """Bring a folder up to date, or `check` that it is."""
    folder, exclusive = Folder(library), root.resolve() == GENERATED
    for warning in library.not_in_c.values():
        warn(warning)
    if check:
        if differences := folder.differences(root, exclusive=exclusive):
            listed = "".join(f"\n  {fault}: {name}" for name, fault in differences.items())
            raise TwospinError(f"{root} is not what the derivations produce{listed}")
    else:
        for name, fault in folder.write(root, exclusive=exclusive).items():
            say(f"{'removed' if fault == 'orphan' else 'wrote'} {root / name}")
        if root.resolve() == Path.cwd():
            warn("to a Python started here, the folders numpy, mpmath and flint hide the libraries")
    say(f"{root} is up to date ({len(folder.files)} files)")


def generate_on_request(derivation: Derivation, name: str, root: Path) -> None:
    """For `Derivation.generate`, as if the derivation were a script of this name."""
    if root.resolve() == GENERATED:
        raise InputError(f"{root} is the package's own; give a folder of your own")
    if not derivation.formulas:
        raise InputError(f"“{derivation.title}” exports no formula; declare one with `export`")
    library = named_library(name, {name: derivation})
    generate(library, root, print, lambda text: warnings.warn(text, stacklevel=5))
