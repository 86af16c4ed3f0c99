"""Runs the examples of the README and the manual, and follows their links.

The blocks of a page run in order, in one scratch folder that holds a copy of docs/. Python blocks
share a namespace. In a console block each `$` line is run, and each line below it must appear in
its output; `...` stands for text left out. A block after `<!-- file: NAME -->` is saved there.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from twospin_sym.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
RUNNABLE = [page for page in PAGES if re.search("```(python|console)", page.read_text("utf-8"))]


def run_console(block):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for entry in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, *shown = entry.splitlines()
        if command.startswith("cc ") and not shutil.which("cc"):
            pytest.skip("no C compiler")
        if command.startswith("twospin generate --out") and not shown:
            # This process has derived the paper already, or soon must.
            assert CliRunner().invoke(main, command.split()[1:]).exit_code == 0
            continue
        result = subprocess.run(
            command, shell=True, capture_output=True, text=True, env=os.environ | {"PATH": path}
        )
        output = " ".join((result.stdout + result.stderr).split())
        assert (result.returncode != 0) == any(x.startswith("Error") for x in shown), (
            command,
            output,
        )
        for piece in (piece for line in shown for piece in line.split("...")):
            assert " ".join(piece.split()) in output, command


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    namespace = {}
    for name, language, block in BLOCK.findall(page.read_text("utf-8")):
        if name:
            Path(name).write_text(block, "utf-8")
        elif language == "python":
            exec(compile(block, str(page), "exec"), namespace)
        elif language == "console":
            run_console(block)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_the_readme_lists_the_page(page):
    prose = BLOCK.sub("", page.read_text("utf-8"))
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", prose):
        assert (page.parent / target).exists(), target
    assert page == PAGES[0] or f"(docs/{page.name})" in PAGES[0].read_text("utf-8")
