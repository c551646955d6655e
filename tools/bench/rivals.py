"""The rivals: each one's formulation and settings.

A rival takes a scaled problem, its own tolerance and a clock, and returns the certified gap of its
answer. Only the solver's own work is on the clock: no modelling, conversion or checking.
"""

import math
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize, sparse

from bench.problem import Scaled, Vector


class Clock:
    """Adds up solver time, and has the system end the process when it passes the limit.

    Solvers look at their own limits only between iterations, and one factorization can take hours.
    """

    GRACE = 1.05  # for the conversions inside a solver's call that its own timer leaves out

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.seconds = 0.0
        self.started = 0.0

    def start(self) -> None:
        signal.setitimer(signal.ITIMER_REAL, max(self.GRACE * self.limit - self.seconds, 1e-3))
        self.started = time.perf_counter()

    def stop(self) -> None:
        self.seconds += time.perf_counter() - self.started
        signal.setitimer(signal.ITIMER_REAL, 0)

    @contextmanager
    def running(self) -> Iterator[None]:
        self.start()
        try:
            yield
        finally:
            self.stop()


def conic_form(p: Scaled) -> tuple[Vector, Any, Vector, int, int]:
    """Minimize c z with b - A z in some nonnegative rows and then some exponential cones.

    z holds the rates x and one t for each log flow; (t, 1, x) in the cone means t <= log x.
    """
    log, linear = np.flatnonzero(~p.linear), np.flatnonzero(p.linear)
    cones = np.arange(len(log))
    identity = sparse.eye_array(p.flows + len(log), format="csr")
    cone_rows = sparse.coo_array(
        (-np.ones(2 * len(log)), (np.r_[3 * cones, 3 * cones + 2], np.r_[p.flows + cones, log])),
        (3 * len(log), p.flows + len(log)),
    )
    a = sparse.vstack([p.matrix @ identity[: p.flows], -identity[linear], cone_rows], format="csc")
    b = np.r_[np.ones(p.links), np.zeros(len(linear)), np.tile([0.0, 1.0, 0.0], len(log))]
    c = -np.r_[p.weight * p.linear, p.weight[log]]
    return c, sparse.csc_matrix(a).sorted_indices(), b, p.links + len(linear), len(log)


def solve_clarabel(p: Scaled, tolerance: float, clock: Clock) -> float:
    import clarabel

    c, a, b, nonnegative, exponential = conic_form(p)
    cones = [clarabel.NonnegativeConeT(nonnegative)] + [clarabel.ExponentialConeT()] * exponential
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_rel = settings.tol_feas = tolerance
    settings.tol_gap_abs = tolerance * p.flows
    settings.tol_ktratio = max(tolerance, settings.tol_ktratio)
    no_quadratic = sparse.csc_matrix((len(c), len(c)))
    with clock.running():
        answer = clarabel.DefaultSolver(no_quadratic, c, a, b, cones, settings).solve()
    clock.seconds = answer.solve_time
    return p.gap(np.array(answer.x[: p.flows]), np.array(answer.z[: p.links]))


def solve_scs(linear_solver: str, p: Scaled, tolerance: float, clock: Clock) -> float:
    import scs

    c, a, b, nonnegative, exponential = conic_form(p)
    with clock.running():
        answer = scs.SCS(
            {"A": a, "b": b, "c": c},
            {"l": nonnegative, "ep": exponential},
            linear_solver=linear_solver,
            eps_abs=tolerance,
            eps_rel=tolerance,
            max_iters=10**9,
            verbose=False,
        ).solve()
    clock.seconds = (answer["info"]["setup_time"] + answer["info"]["solve_time"]) / 1000
    return p.gap(answer["x"][: p.flows], answer["y"][: p.links])


def solve_ipopt(p: Scaled, tolerance: float, clock: Clock) -> float:
    """With exact sparse derivatives; the time spent evaluating them is not counted."""
    import casadi

    x, no_parameters = casadi.MX.sym("x", p.flows), casadi.MX.sym("p", 0)
    matrix = casadi.DM(sparse.csc_matrix(p.matrix).sorted_indices())
    loads = casadi.mtimes(matrix, x)
    log = np.flatnonzero(~p.linear).tolist()
    utility = casadi.dot(p.weight * p.linear, x)
    if log:
        utility += casadi.dot(p.weight[log], casadi.log(x[log]))
    settings = {
        "tol": tolerance,
        "constr_viol_tol": tolerance,
        "compl_inf_tol": tolerance,
        "mu_strategy": "adaptive",
        "mehrotra_algorithm": "no" if log else "yes",
        "jac_d_constant": "yes",
        "hessian_constant": "no" if log else "yes",
        "print_level": 0,
        "sb": "yes",
    }
    jacobian = casadi.Function("jac_g", [x, no_parameters], [loads, matrix])
    options = {"ipopt": settings, "jac_g": jacobian, "print_time": False, "calc_lam_p": False}
    solver = casadi.nlpsol("rival", "ipopt", {"x": x, "f": -utility, "g": loads}, options)
    start = casadi.DM(np.full(p.flows, 0.9))
    with clock.running():
        answer = solver(x0=start, lbx=0, ubg=1)
    clock.seconds -= sum(t for name, t in solver.stats().items() if name.startswith("t_wall_nlp"))
    return p.gap(answer["x"].full().ravel(), answer["lam_g"].full().ravel())


def solve_highs(algorithm: str, p: Scaled, tolerance: float, clock: Clock) -> float:
    """With no crossover, since the certificate needs no basis."""
    import highspy

    highs = highspy.Highs()
    settings = {
        "output_flag": False,
        "solver": algorithm,
        "run_crossover": "off",
        "kkt_tolerance": max(tolerance, 1e-10),
    }
    for name, value in settings.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {name} = {value}")
    a = p.matrix
    highs.addRows(p.links, np.full(p.links, -math.inf), np.ones(p.links), 0, [], [], [])
    bounds = np.zeros(p.flows), np.full(p.flows, math.inf)
    highs.addCols(p.flows, -p.weight, *bounds, a.nnz, a.indptr[:-1], a.indices, a.data)
    with clock.running():
        highs.run()
    answer = highs.getSolution()
    return p.gap(np.array(answer.col_value), -np.array(answer.row_dual))


def solve_lbfgsb(p: Scaled, tolerance: float, clock: Clock) -> float:
    """Minimizes the dual function, and stops as soon as the checker, off the clock, is content.

    The prices start where each flow spreads its weight along its route by tightness, and are
    scaled by the diagonal of the Hessian there.
    """
    by_flow = p.matrix.T.tocsr()
    by_link = p.matrix.tocsr()
    ceiling = p.problem.ceiling / p.share
    least_price = p.weight / ceiling
    tightness = (by_link @ np.ones(p.flows)) ** 4
    start = tightness * (by_link @ (p.weight / (by_flow @ tightness)))
    unit = 1 / np.sqrt(by_link.power(2) @ (p.weight / (by_flow @ start) ** 2))
    gap, iterations = math.inf, 0

    def dual(z: Vector) -> tuple[float, Vector]:
        y = unit * z
        price = by_flow @ y
        x = p.weight / np.maximum(price, least_price)
        return float(y.sum() + p.weight @ np.log(x) - price @ x), unit * (1 - by_link @ x)

    def check(z: Vector) -> None:
        nonlocal gap, iterations
        iterations += 1
        stride = (1 + iterations // 30) * (4 if 30 * tolerance < gap < math.inf else 1)
        if iterations % stride == 0:
            clock.stop()
            gap = p.gap(None, unit * z)
            clock.start()
            if gap <= tolerance:
                raise StopIteration

    settings = {"maxcor": 5, "ftol": 0, "gtol": 0, "maxiter": 10**9, "maxfun": 10**9}
    bounds = optimize.Bounds(0, math.inf)
    with clock.running():
        answer = optimize.minimize(
            dual,
            start / unit,
            (),
            "L-BFGS-B",
            True,
            bounds=bounds,
            callback=check,
            options=settings,
        )
    return p.gap(None, unit * answer.x)


Rival = Callable[[Scaled, float, Clock], float]

RIVALS: dict[str, Rival] = {
    "Clarabel": solve_clarabel,
    "SCS direct": partial(solve_scs, "auto"),
    "SCS indirect": partial(solve_scs, "cpu_indirect"),
    "Ipopt": solve_ipopt,
    "L-BFGS-B": solve_lbfgsb,
    "HiGHS IPX": partial(solve_highs, "ipx"),
    "HiGHS HiPDLP": partial(solve_highs, "hipdlp"),
}
