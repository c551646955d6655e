"""The `fairflow reports` command; tools/help/reports.txt describes it."""

import argparse
import signal
import sys
import tempfile
from pathlib import Path

from reports import pages
from reports.notebook import ROOT, Notebook, NotebookFailedError, UsageError, find


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="fairflow reports", add_help=False)
    parser.add_argument("notebooks", nargs="*", metavar="NOTEBOOK")
    parser.add_argument("--out", type=Path, metavar="DIR")
    parser.add_argument("--reduced", action="store_true")
    parser.add_argument("--spark", action="store_true")
    return parser.parse_intermixed_args()


def choose(names: list[str], with_spark: bool) -> list[Notebook]:
    if not names:
        everything = map(Notebook.read, sorted((ROOT / "notebooks").glob("*.ipynb")))
        return [notebook for notebook in everything if with_spark or not notebook.needs_spark]
    paths: dict[str, Path] = {}
    for path in map(find, names):
        if path.stem == "index":
            raise UsageError(f"{path}: its report would replace the index; rename it")
        if paths.setdefault(path.stem, path) != path:
            raise UsageError(f"{paths[path.stem]} and {path} would share one report")
    return [Notebook.read(path) for path in paths.values()]


def publish(notebook: Notebook, out: Path, reduced: bool) -> float:
    """Runs the notebook aside and only then replaces its report. Returns the seconds taken."""
    page, files = out / f"{notebook.name}.html", out / notebook.name
    if (files.exists() or page.exists()) and not pages.is_ours(page):
        raise UsageError(f"{files if files.exists() else page} is in the way; move it or use --out")
    with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=out) as folder:
        stage = Path(folder)
        (stage / "files").mkdir()
        run = notebook.run(stage / "files", reduced)
        (stage / "page").write_text(pages.report(run), encoding="utf-8")
        if files.exists():
            files.rename(stage / "earlier")
        (stage / "page").replace(page)
        if any((stage / "files").iterdir()):
            (stage / "files").rename(files)
        (stage / "index").write_text(pages.index(out), encoding="utf-8")
        (stage / "index").replace(out / "index.html")
    return run.seconds


def main() -> int:
    arguments = parse_arguments()
    notebooks = choose(arguments.notebooks, arguments.spark)
    default = ROOT / ".fairflow/reports" if arguments.reduced else ROOT / "reports"
    out: Path = (arguments.out or default).resolve()
    if (out / "index.html").exists() and not pages.is_ours(out / "index.html"):
        raise UsageError(f"{out / 'index.html'} is in the way; move it or use --out")
    out.mkdir(parents=True, exist_ok=True)
    failed = []
    for notebook in notebooks:
        print(f"{notebook.name} ...", end=" ", file=sys.stderr, flush=True)
        try:
            print(f"{publish(notebook, out, arguments.reduced):.0f} s", file=sys.stderr)
        except NotebookFailedError as failure:
            print(f"failed\n{failure}\n", file=sys.stderr)
            failed.append(notebook.name)
    if failed:
        print(f"fairflow: failed, and left as they were: {', '.join(failed)}", file=sys.stderr)
        return 1
    print(out / "index.html")
    return 0


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except (UsageError, OSError) as error:
        print(f"fairflow: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(130)
