"""What a reader needs in order to repeat a run: seeds, versions and machine."""

import os
import platform
import re
import subprocess
from importlib import metadata
from pathlib import Path

from reports.notebook import ROOT, Run

LIBRARIES = {
    "fairflow-core": "Fairflow",
    "ejml-core": "EJML",
    "tablesaw-core": "Tablesaw",
    "xchart": "XChart",
    "spark-core_2.13": "Spark",
}


def describe(run: Run) -> dict[str, str]:
    size = "Reduced sizes, for testing only" if run.reduced else "Full size"
    return {
        "Run": f"{size}, in {run.seconds:.0f} s",
        "Seeds": seeds(run),
        "Versions": versions(run.module),
        "Machine": machine(),
    }


def seeds(run: Run) -> str:
    """Quotes the calls and variables that set seeds."""
    code = "\n".join(cell.source for cell in run.cells if cell.cell_type == "code")
    call = r"\b(?:seeds?|Random)\((?:[^()]|\([^()]*\))+\)"
    variable = r"\b\w*(?i:seeds?)\s*=\s*[^;=\n]+(?=;)"
    found = dict.fromkeys(re.findall(f"{call}|{variable}", code))
    default = "a generator that is given none uses seed 1"
    return f"{', '.join(found)}; {default}" if found else f"None is set; {default}"


def versions(module: str) -> str:
    jars = ROOT / ".fairflow/jars" / module
    found = [
        f"{title} {jar.stem.removeprefix(artifact + '-')}"
        for artifact, title in LIBRARIES.items()
        for jar in jars.glob(f"{artifact}-[0-9]*.jar")
    ]
    java = subprocess.run(["java", "--version"], capture_output=True, text=True, check=True)
    found.append("Java " + java.stdout.split()[1])
    found += [f"{name} {metadata.version(name)}" for name in ("JJava", "TopoHub")]
    return ", ".join(found)


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", cpuinfo.read_text() if cpuinfo.exists() else "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    processor = model[1] if model else platform.processor() or "Unknown processor"
    system = f"{platform.system()} {platform.machine()}"
    return f"{processor}, {cores} cores, {memory:.0f} GiB, {system}"
