"""How rivals get their turns on a problem: which settings, which seeds, and when none."""

import math
from collections.abc import Iterator
from dataclasses import replace

from bench.results import Row
from bench.rivals import RIVALS
from bench.runner import Case, Runner

MOST_TIME_OUTS = 2
CONTENDER = 3  # a rival within this factor of the best on the first seed gets the other seeds


class Race:
    """Takes each family's problems from the smallest up, and remembers how each rival did."""

    def __init__(self, runner: Runner, gap: float, limit: float) -> None:
        self.runner, self.gap, self.limit = runner, gap, limit
        self.smaller: dict[tuple[str, str], Row] = {}

    def run(self, case: Case, rivals: tuple[str, ...]) -> Iterator[Row]:
        firsts = []
        for name in rivals:
            row = self.smaller[case.family, name] = self.best_setting(case, name)
            firsts.append(row)
            yield row
        best = min((row.seconds for row in firsts if row.certified), default=0)
        for row in firsts:
            if row.certified and row.seconds <= CONTENDER * best:
                yield from (self.runner.rival(c, row, self.limit) for c in case.seeded()[1:])

    def best_setting(self, case: Case, name: str) -> Row:
        """Each setting gets the time of the best before it, the smaller problem's winner first."""
        settings = [Row(solver=name, setting=s, tolerance=self.gap) for s in RIVALS[name]]
        smaller = self.smaller.get((case.family, name))
        if smaller and is_out_of_reach(smaller, case, self.limit):
            skipped = replace(case.row, solver=name, tolerance=self.gap, status="skipped")
            return replace(skipped, seconds=self.limit)
        if smaller and smaller.certified:
            settings = [smaller, *(row for row in settings if row.setting != smaller.setting)]
        tried: list[Row] = []
        for like in settings:
            best = min((row.seconds for row in tried if row.certified), default=math.inf)
            time_outs = sum(row.timed_out for row in tried)
            if best > self.limit and time_outs >= (1 if smaller else MOST_TIME_OUTS):
                break
            tried.append(self.runner.rival(case, like, min(best, self.limit)))
        certified = [row for row in tried if row.certified]
        hopeful = next((row for row in tried if row.timed_out), tried[0])
        return min(certified, key=lambda row: row.seconds, default=hopeful)


def is_out_of_reach(smaller: Row, case: Case, limit: float) -> bool:
    """Whether the rival would pass the limit even if its time grew only as the flows do."""
    least = smaller.seconds * case.flows / smaller.flows
    return smaller.timed_out or (smaller.certified and least > limit)
