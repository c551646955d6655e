"""Finds a notebook and runs it in the Java kernel."""

import os
import re
import subprocess
import textwrap
import time
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parents[2]


class UsageError(Exception):
    """The command was given something it cannot use."""


class NotebookFailedError(Exception):
    """A cell threw, did not compile or killed the kernel."""


@dataclass(frozen=True)
class Run:
    """An executed notebook. Each code cell lists the files it saved in `metadata.saved`."""

    name: str
    cells: list[NotebookNode]
    seconds: float
    reduced: bool
    module: str


@dataclass(frozen=True)
class Notebook:
    path: Path
    content: NotebookNode

    @staticmethod
    def read(path: Path) -> "Notebook":
        try:
            content = nbformat.read(path, as_version=4)
            nbformat.validate(content)
        except (ValueError, AttributeError, nbformat.ValidationError) as error:
            cause = error.__cause__ or str(error).splitlines()[0]
            raise UsageError(f"{path} is not a notebook: {cause}") from error
        return Notebook(path, content)

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def needs_spark(self) -> bool:
        code = (cell.source for cell in self.content.cells if cell.cell_type == "code")
        return any("org.fairflow.spark" in source for source in code)

    def run(self, files: Path, reduced: bool) -> Run:
        """Runs every cell in a new kernel, which saves its figures and tables in `files`."""
        module = "spark" if self.needs_spark else "lab"
        if subprocess.run([ROOT / "fairflow", "build", module]).returncode != 0:
            raise NotebookFailedError(f"lib/{module} could not be built")
        environment = os.environ | {
            "FAIRFLOW_KERNEL_MODULE": module,
            "FAIRFLOW_REPORT_FILES": str(files),
            "FAIRFLOW_SIZE": "reduced" if reduced else "full",
        }
        start = time.monotonic()
        client = NotebookClient(self.content, kernel_name="java", coalesce_streams=True)
        client.shutdown_kernel = "immediate"
        client.startup_timeout = 300
        client.log.disabled = True
        seen: set[str] = set()
        with client.setup_kernel(cwd=str(self.path.parent), env=environment):
            for position, cell in enumerate(self.content.cells):
                self._run_cell(client, cell, position)
                cell.metadata.saved = sorted({file.name for file in files.iterdir()} - seen)
                seen.update(cell.metadata.saved)
        return Run(self.name, self.content.cells, time.monotonic() - start, reduced, module)

    def _run_cell(self, client: NotebookClient, cell: NotebookNode, position: int) -> None:
        where = f"{self.path}, cell {position + 1}:\n{textwrap.indent(cell.source, '    ')}"
        try:
            client.execute_cell(cell, position)
        except CellExecutionError as error:
            cause = error_text(*cell.outputs) or error.evalue
            raise NotebookFailedError(f"{where}\n{cause}") from error
        except DeadKernelError as error:
            raise NotebookFailedError(f"{where}\nThe kernel died.") from error


def error_text(*outputs: NotebookNode) -> str:
    """The error among a cell's outputs without colours or the kernel's own stack frames."""
    lines = (line for output in outputs for line in output.get("traceback", []))
    plain = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(lines))
    return re.sub(r"\n\s*at (org\.dflib|java\.base|jdk\.)[^\n]*", "", plain).strip()


def find(name: str) -> Path:
    """The notebook at a path, or the one in notebooks/ whose name is or contains `name`."""
    if Path(name).is_file():
        return Path(name).resolve()
    known = sorted((ROOT / "notebooks").glob("*.ipynb"))
    exact = [path for path in known if name in (path.stem, path.name)]
    matches = exact or [path for path in known if name in path.name]
    if len(matches) != 1:
        verdict = "several notebooks match" if matches else "no notebook matches"
        choices = ", ".join(path.stem for path in matches or known)
        raise UsageError(f"{verdict} '{name}'; choose from {choices}")
    return matches[0]
