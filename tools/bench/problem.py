"""Problems with log and linear flows, and the one checker that judges every solver's answer."""

import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Vector = NDArray[np.float64]

ROUNDING = 1e-9  # the relative overload that still counts as feasible


@dataclass
class Problem:
    """Maximize the sum of weight * log(rate), or weight * rate where linear, within capacity."""

    routes: Any  # sparse, flows by links, in compressed rows
    capacity: Vector
    weight: Vector
    linear: NDArray[np.bool_]

    @staticmethod
    def read(folder: Path) -> "Problem":
        """Read what Exchange.java wrote."""
        start, link = (np.fromfile(folder / name, "<i4") for name in ("start", "link"))
        capacity, weight, alpha = (read_vector(folder / n) for n in ("capacity", "weight", "alpha"))
        routes = sparse.csr_array((np.ones(len(link)), link, start), (len(weight), len(capacity)))
        return Problem(routes, capacity, weight, alpha == 0)

    def least_on_route(self, per_link: Vector) -> Vector:
        return np.minimum.reduceat(per_link[self.routes.indices], self.routes.indptr[:-1])

    @cached_property
    def ceiling(self) -> Vector:
        """A rate that no flow can reach, which keeps the dual bound finite."""
        return 2 * self.least_on_route(self.capacity)

    def demand(self, route_price: Vector) -> Vector:
        """The rates up to the ceiling that maximize utility less cost."""
        log_demand = self.weight / np.maximum(route_price, self.weight / self.ceiling)
        return np.where(self.linear, self.ceiling * (route_price < self.weight), log_demand)

    def gap(self, rates: Vector, prices: Vector) -> float:
        """The certified gap: (dual bound - utility) / sum of rate * slope; inf if infeasible."""
        slack = self.capacity - self.routes.T @ rates
        in_domain = np.all(np.where(self.linear, rates >= 0, rates > 0)) and np.all(prices >= 0)
        if not (in_domain and np.all(slack >= -ROUNDING * self.capacity)):
            return math.inf
        route_price = self.routes @ prices
        best = self.demand(route_price)
        gain = best - rates
        log = ~self.linear
        gain[log] = np.log(best[log] / rates[log])
        absolute = self.weight @ gain - route_price @ (best - rates) + prices @ slack
        scale = self.weight @ np.where(self.linear, rates, 1)
        return float(absolute / scale) if scale > 0 and np.isfinite(absolute) else math.inf

    def repair(self, rates: Vector) -> Vector:
        """Divide each rate by the worst utilization on its route, as Fairflow does with its own."""
        rates = np.maximum(rates, np.where(self.linear, 0, 1e-15 * self.ceiling))
        utilization = self.routes.T @ rates / self.capacity
        return rates / np.maximum(-self.least_on_route(-utilization), 1e-300)

    def repaired_gap(self, rates: Vector | None, prices: Vector) -> float:
        """The better gap of a rival's own rates, and of the rates that its prices imply."""
        prices = np.maximum(prices, 0)
        implied = self.demand(self.routes @ prices)
        candidates = [implied] if rates is None else [rates, np.where(self.linear, rates, implied)]
        return min(self.gap(self.repair(candidate), prices) for candidate in candidates)


def read_vector(file: Path) -> Vector:
    return np.fromfile(file, "<f8")


class Scaled:
    """The problem as an expert would hand it to a general solver.

    Unused links are dropped, every capacity is 1, and a rate of 1 is the flow's equal share of its
    tightest link, so x = 1 is feasible. Weights average 1.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        flows_on_link = problem.routes.T @ np.ones(len(problem.weight))
        self.used = np.flatnonzero(flows_on_link)
        self.share = problem.least_on_route(problem.capacity / np.maximum(flows_on_link, 1))
        per_capacity = sparse.diags_array(1 / problem.capacity[self.used])
        shares = sparse.diags_array(self.share)
        self.matrix = (per_capacity @ problem.routes.T.tocsr()[self.used] @ shares).tocsc()
        self.links, self.flows = self.matrix.shape
        self.linear = problem.linear
        weight = problem.weight * np.where(problem.linear, self.share, 1)
        self.utility_unit = float(weight.mean())
        self.weight = weight / self.utility_unit

    def gap(self, x: Vector | None, y: Vector) -> float:
        """The certified gap, in the original problem, of scaled rates and prices after repair."""
        prices = np.zeros(len(self.problem.capacity))
        prices[self.used] = y * self.utility_unit / self.problem.capacity[self.used]
        return self.problem.repaired_gap(None if x is None else x * self.share, prices)
