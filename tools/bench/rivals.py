"""The rivals: each one's formulation and settings.

A rival takes a scaled problem and its limits, and runs to the first of them, with its own
tolerances out of the way. Only its own work is timed: no modelling, conversion or checking.
"""

import math
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize, sparse

from bench.problem import Vector
from bench.scaled import Scaled

TIGHT = 1e-10


@dataclass(frozen=True)
class Limits:
    iterations: int
    seconds: float
    gap: float  # for a solver that can ask the checker as it goes


@dataclass(frozen=True)
class Attempt:
    gap: float
    iterations: int
    seconds: float
    earliest: bool = False  # whether it is known that no earlier iterate would do


@contextmanager
def deadline(limits: Limits) -> Iterator[None]:
    """Have the system end the process if a solver is far past its limit.

    Solvers look at their limits only between iterations, and one factorization can take hours.
    """
    signal.setitimer(signal.ITIMER_REAL, 1.1 * limits.seconds + 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def conic_form(p: Scaled) -> tuple[Vector, Any, Vector, dict[str, int]]:
    """Minimize c z with b - A z in some zero rows, nonnegative rows and exponential cones.

    z ends with one t for each log flow; (t, 1, f) in the cone means t <= log f.
    """
    logs, variables = p.logged.shape
    identity = sparse.eye_array(variables + logs, format="csr")
    alone = p.logged[np.diff(p.logged.indptr) == 1].indices  # their cones keep these positive
    signed = identity[np.setdiff1d(np.arange(variables), alone)]
    no_entries = sparse.csr_array((logs, variables + logs))
    cones = sparse.vstack([identity[variables:], no_entries, p.logged @ identity[:variables]])
    by_cone = cones.tocsr()[np.arange(3 * logs).reshape(3, logs).T.ravel()]
    a = sparse.vstack([p.rows @ identity[:variables], -signed, -by_cone], format="csc")
    b = np.r_[p.upper, np.zeros(signed.shape[0]), np.tile([0.0, 1.0, 0.0], logs)]
    equal = int(np.sum(p.lower == p.upper))
    sizes = {"z": equal, "l": len(b) - equal - 3 * logs, "ep": logs}
    return np.r_[p.cost, -p.weight], sparse.csc_matrix(a).sorted_indices(), b, sizes


def solve_clarabel(equilibrate: bool, refine: bool, p: Scaled, limits: Limits) -> Attempt:
    """Its equilibration, on top of our scaling, stalls it on log flows that share long routes."""
    import clarabel

    c, a, b, sizes = conic_form(p)
    cones = [clarabel.ZeroConeT(sizes["z"]), clarabel.NonnegativeConeT(sizes["l"])]
    cones += [clarabel.ExponentialConeT()] * sizes["ep"]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.equilibrate_enable, settings.iterative_refinement_enable = equilibrate, refine
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = TIGHT
    settings.max_iter, settings.time_limit = limits.iterations, limits.seconds
    no_quadratic = sparse.csc_matrix((len(c), len(c)))
    with deadline(limits):
        answer = clarabel.DefaultSolver(no_quadratic, c, a, b, cones, settings).solve()
    gap = p.gap(np.array(answer.x), np.array(answer.z))
    return Attempt(gap, answer.iterations, answer.solve_time)


def solve_scs(linear_solver: str, scale: float, p: Scaled, limits: Limits) -> Attempt:
    import scs

    c, a, b, sizes = conic_form(p)
    with deadline(limits):
        answer = scs.SCS(
            {"A": a, "b": b, "c": c},
            sizes,
            linear_solver=linear_solver,
            scale=scale,
            eps_abs=TIGHT,
            eps_rel=TIGHT,
            max_iters=limits.iterations,
            time_limit_secs=limits.seconds,
            verbose=False,
        ).solve()
    info = answer["info"]
    seconds = (info["setup_time"] + info["solve_time"]) / 1000
    return Attempt(p.gap(answer["x"], answer["y"]), info["iter"], seconds)


def solve_ipopt(p: Scaled, limits: Limits) -> Attempt:
    """With exact sparse derivatives; the time spent evaluating them is not counted."""
    import casadi

    z, no_parameters = casadi.MX.sym("z", len(p.cost)), casadi.MX.sym("p", 0)
    matrix, logged = (casadi.DM(sparse.csc_matrix(m).sorted_indices()) for m in (p.rows, p.logged))
    rows, cost = casadi.mtimes(matrix, z), casadi.dot(p.cost, z)
    curved = len(p.weight) > 0
    if curved:
        cost -= casadi.dot(p.weight, casadi.log(casadi.mtimes(logged, z)))
    settings = {
        "tol": TIGHT,
        "max_iter": limits.iterations,
        "max_wall_time": limits.seconds,
        "mu_strategy": "adaptive",
        "mehrotra_algorithm": "no" if curved else "yes",
        "jac_c_constant": "yes",
        "jac_d_constant": "yes",
        "hessian_constant": "no" if curved else "yes",
        "mumps_mem_percent": 50,  # MUMPS cannot allocate the default's 1,000% on large factors
        "print_level": 0,
        "sb": "yes",
    }
    jacobian = casadi.Function("jac_g", [z, no_parameters], [rows, matrix])
    options = {"ipopt": settings, "jac_g": jacobian, "print_time": False, "calc_lam_p": False}
    solver = casadi.nlpsol("rival", "ipopt", {"x": z, "f": cost, "g": rows}, options)
    start, lower, upper = (casadi.DM(v) for v in (np.full(len(p.cost), 0.9), p.lower, p.upper))
    with deadline(limits):
        started = time.perf_counter()
        answer = solver(x0=start, lbx=0, lbg=lower, ubg=upper)
        seconds = time.perf_counter() - started
    seconds -= sum(t for name, t in solver.stats().items() if name.startswith("t_wall_nlp"))
    gap = p.gap(answer["x"].full().ravel(), answer["lam_g"].full().ravel())
    return Attempt(gap, solver.stats()["iter_count"], seconds)


def solve_highs(algorithm: str, presolve: str, p: Scaled, limits: Limits) -> Attempt:
    """With no crossover, as the certificate needs no basis.

    Only its interior-point methods, without presolve, hand out an answer when they are cut short.
    Elsewhere the count is spent on the tolerance, which is its inverse.
    """
    import highspy

    highs = highspy.Highs()
    counted = algorithm in ("ipx", "hipo") and presolve == "off"
    settings = {
        "output_flag": False,
        "solver": algorithm,
        "run_crossover": "off",
        "presolve": presolve,
        "kkt_tolerance": max(10 * TIGHT, 0 if counted else 1 / limits.iterations),
        "time_limit": limits.seconds,
        "ipm_iteration_limit": limits.iterations if counted else 10**6,
    }
    for name, value in settings.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {name} = {value}")
    a, size = p.rows, len(p.cost)
    highs.addRows(len(p.upper), p.lower, p.upper, 0, [], [], [])
    bounds = np.zeros(size), np.full(size, math.inf)
    highs.addCols(size, p.cost, *bounds, a.nnz, a.indptr[:-1], a.indices, a.data)
    with deadline(limits):
        started = time.perf_counter()
        highs.run()
        seconds = time.perf_counter() - started
    answer = highs.getSolution()
    z, multipliers = np.array(answer.col_value), -np.array(answer.row_dual)
    gap = p.gap(z, multipliers) if len(z) and len(multipliers) else math.inf
    count = highs.getInfo().ipm_iteration_count if counted else min(limits.iterations, 10**9)
    return Attempt(gap, count, seconds, earliest=algorithm == "simplex")


def solve_pdlp(threads: int, p: Scaled, limits: Limits) -> Attempt:
    from ortools.pdlp import solvers_pb2
    from ortools.pdlp.python import pdlp

    program = pdlp.QuadraticProgram()
    program.objective_vector = p.cost
    program.constraint_matrix = sparse.csc_matrix(p.rows)
    program.constraint_lower_bounds, program.constraint_upper_bounds = p.lower, p.upper
    program.variable_lower_bounds = np.zeros(len(p.cost))
    program.variable_upper_bounds = np.full(len(p.cost), math.inf)
    settings = solvers_pb2.PrimalDualHybridGradientParams(num_threads=threads)
    stop = settings.termination_criteria
    stop.iteration_limit, stop.time_sec_limit = limits.iterations, limits.seconds
    stop.simple_optimality_criteria.eps_optimal_absolute = TIGHT
    stop.simple_optimality_criteria.eps_optimal_relative = TIGHT
    with deadline(limits):
        answer = pdlp.primal_dual_hybrid_gradient(program, settings)
    gap = p.gap(answer.primal_solution, -answer.dual_solution)
    return Attempt(gap, answer.solve_log.iteration_count, answer.solve_log.solve_time_sec)


def solve_lbfgsb(corrections: int, p: Scaled, limits: Limits) -> Attempt:
    """Minimize the dual function of log flows on one path, asking the checker off the clock.

    The prices start where each flow spreads its weight along its route by tightness, and are
    scaled by the diagonal of the Hessian there. SciPy converts the bounds in Python after the first
    evaluation, so the clock starts at the second.
    """
    by_flow, by_link = p.links.T.tocsr(), p.links
    least_price = p.weight * p.share / p.problem.ceiling
    tightness = (by_link @ np.ones(p.paths)) ** 4
    start = tightness * (by_link @ (p.weight / (by_flow @ tightness)))
    unit = 1 / np.sqrt(by_link.power(2) @ (p.weight / (by_flow @ start) ** 2))
    last = Attempt(math.inf, 0, 0)
    evaluations, resumed = 0, 0.0

    def dual(z: Vector) -> tuple[float, Vector]:
        nonlocal evaluations, resumed
        evaluations += 1
        resumed = time.perf_counter() if evaluations == 2 else resumed
        y = unit * z
        price = by_flow @ y
        x = p.weight / np.maximum(price, least_price)
        return float(y.sum() + p.weight @ np.log(x) - price @ x), unit * (1 - by_link @ x)

    def check(z: Vector) -> None:
        nonlocal last, resumed
        seconds, iterations = last.seconds + time.perf_counter() - resumed, last.iterations + 1
        stride = (1 + iterations // 30) * (4 if 30 * limits.gap < last.gap < math.inf else 1)
        gap = last.gap if iterations % stride else p.gap(None, unit * z)
        last = Attempt(gap, iterations, seconds, earliest=True)
        resumed = time.perf_counter()
        if gap <= limits.gap or seconds > limits.seconds:
            raise StopIteration

    settings = {"maxcor": corrections, "ftol": 0, "gtol": 0, "maxiter": 10**9, "maxfun": 10**9}
    bounds = optimize.Bounds(0, math.inf)
    optimize.minimize(
        dual, start / unit, (), "L-BFGS-B", True, bounds=bounds, callback=check, options=settings
    )
    return last


Solve = Callable[[Scaled, Limits], Attempt]


@dataclass(frozen=True)
class Setting:
    solve: Solve
    iterations: int  # where the search for the fewest begins
    serial: bool = False  # its sparse products are, and threads for vectors can cost it dearly


RIVALS: dict[str, dict[str, Setting]] = {
    "L-BFGS-B": {f"{m} corrections": Setting(partial(solve_lbfgsb, m), 1, True) for m in (5, 3)},
    "SCS": {
        f"{name}, scale {scale}": Setting(partial(solve_scs, solver, scale), 128, name != "direct")
        for scale in (0.3, 0.1, 1)
        for name, solver in (("indirect", "cpu_indirect"), ("direct", "auto"))
    },
    "Clarabel": {
        "bare": Setting(partial(solve_clarabel, False, False), 16),
        "refined": Setting(partial(solve_clarabel, False, True), 16),
        "equilibrated and refined": Setting(partial(solve_clarabel, True, True), 16),
    },
    "Ipopt": {"adaptive barrier": Setting(solve_ipopt, 16)},
    "HiGHS": {
        "IPX": Setting(partial(solve_highs, "ipx", "off"), 24),
        "HiPDLP": Setting(partial(solve_highs, "hipdlp", "on"), 10**4),
        "HiPO": Setting(partial(solve_highs, "hipo", "off"), 24),
        "IPX, presolved": Setting(partial(solve_highs, "ipx", "on"), 10**4),
        "simplex": Setting(partial(solve_highs, "simplex", "on"), 10**7),
    },
    "PDLP": {
        name: Setting(partial(solve_pdlp, threads), 2000)
        for name, threads in (("one thread", 1), ("two threads", 2))
    },
}
