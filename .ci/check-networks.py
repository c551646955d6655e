#!/usr/bin/env python3
"""Import, solve and independently check the public networks in ../shared/public-data."""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FAIRFLOW = ROOT / "fairflow"
SHARED = ROOT.parent / "shared"
DATA = SHARED / "public-data"
LARGE = 40_000  # flows
TOLERANCE = 1e-6


class Failure(Exception):
    """A step did not give what it must."""


@dataclass(frozen=True)
class Case:
    network: str
    demands: str
    flows: int


def run(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise Failure(f"{command[1]} gave exit {done.returncode}: {done.stdout}{done.stderr}")
    return done.stdout.strip()


def optimum(case: Case) -> float:
    """The utility of a solution that the independent checker accepts."""
    with tempfile.TemporaryDirectory() as scratch:
        problem, result = Path(scratch, "problem"), Path(scratch, "result")
        demands = ["--demands", str(DATA / case.demands)] if case.demands else []
        run(FAIRFLOW, "import", DATA / case.network, *demands, "--out", problem)
        with (problem / "flows.csv").open(newline="", encoding="utf-8") as file:
            flows = sum(1 for _ in csv.DictReader(file))
        if flows != case.flows:
            raise Failure(f"{flows} flows, where {case.flows} are expected")
        run(FAIRFLOW, "solve", problem, "--tol", str(TOLERANCE), "--out", result)
        run(sys.executable, SHARED / "tools/check_solution.py", problem, result, str(TOLERANCE))
        return float(json.loads((result / "summary.json").read_text())["utility"])


def check(forms: list[Case]) -> bool:
    """Checks the forms of one network, and that they agree on the optimum."""
    name, started = " = ".join(case.network for case in forms), time.monotonic()
    try:
        optima = [optimum(case) for case in forms]
        # With unit log utilities, each is within TOLERANCE a flow below the true optimum.
        if max(optima) - min(optima) > TOLERANCE * forms[0].flows:
            raise Failure(f"the optima differ: {optima}")
    except Failure as failure:
        print(f"FAILED {name}: {failure}", flush=True)
        return False
    print(f"ok {time.monotonic() - started:5.1f} s {forms[0].flows:7} flows  {name}", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help=f"also those of over {LARGE} flows")
    everything = parser.parse_args().all
    networks: dict[Path, list[Case]] = defaultdict(list)
    with (DATA / "expected.tsv").open(newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            case = Case(row["network"], row["demands"], int(row["flows"]))
            if everything or case.flows <= LARGE:
                networks[Path(case.network).with_suffix("")].append(case)
    with ThreadPoolExecutor(max_workers=2) as pool:
        passed = list(pool.map(check, networks.values()))
    print(f"{sum(passed)} of {len(passed)} networks pass")
    return 0 if passed and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
