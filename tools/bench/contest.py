"""Times one rival on one problem, in a process of its own: contest RIVAL FOLDER GAP SECONDS.

The last line printed is the result as JSON. A rival that runs out of time ends by SIGALRM.
"""

import json
import math
import re
import sys
from pathlib import Path

from bench.problem import Problem, Scaled
from bench.rivals import RIVALS, Clock, Rival, solve_lbfgsb

LOOSEST = 100  # times the gap: rivals often do better than their own tolerance
TIGHTEST = 1e-12
REPEAT_SECONDS = 0.5
MOST_REPEATS = 10


def contest(rival: Rival, problem: Scaled, target: float, limit: float) -> dict[str, object]:
    """Tighten the rival's tolerance until its answer is certified, and count only that run."""
    tolerance = target if rival is solve_lbfgsb else min(0.1, LOOSEST * target)
    while True:
        clock = Clock(limit)
        gap = rival(problem, tolerance, clock)
        if gap <= target:
            break
        tolerance *= min(0.5, max(0.1, math.sqrt(target / gap)))
        if tolerance < TIGHTEST or rival is solve_lbfgsb:
            return {"status": "not certified", "gap": gap}
    times = [clock.seconds]
    while sum(times) < REPEAT_SECONDS and len(times) < MOST_REPEATS:
        clock = Clock(limit)
        rival(problem, tolerance, clock)
        times.append(clock.seconds)
    return {"status": "certified", "seconds": min(times), "gap": gap, "peak_mb": peak_megabytes()}


def peak_megabytes() -> float | None:
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(peak[1]) * 1024 / 1e6 if peak else None


if __name__ == "__main__":
    name, folder, gap, seconds = sys.argv[1:]
    scaled = Scaled(Problem.read(Path(folder)))
    print("\n" + json.dumps(contest(RIVALS[name], scaled, float(gap), float(seconds))))
