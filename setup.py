"""What pyproject.toml cannot say: which packages there are."""

from pathlib import Path

from setuptools import setup

# Setuptools' own discovery cannot follow these, and drops what it misses in silence.
FOLDERS = {
    "twospin_sym": "twospin_sym",
    "twospin_sym.derivations": "derivations",
    "twospin_sym.generated": "generated",
}


def packages() -> list[str]:
    found = {
        ".".join([package, *path.relative_to(folder).parts[:-1]])
        for package, folder in FOLDERS.items()
        for path in Path(folder).rglob("*")
        if path.suffix in (".py", ".c", ".h", ".tex")
    }
    return sorted(found)


setup(packages=packages(), package_dir=FOLDERS)
