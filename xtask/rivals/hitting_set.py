"""Asks HiGHS or CP-SAT whether a few vertices meet all edges, for `cargo xtask bench smallest`.

The arguments are the rival's package, and a JSON object with `edges` as words of bits, `size` and
`timeout`. It prints the answer, or null if the rival gave up, and the CPU seconds of the solver.
"""

import json
import sys
import time

VERTICES = 64
Answer = tuple[bool | None, float]


def with_highs(edges: list[list[int]], size: int, timeout: float) -> Answer:
    import highspy

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", 1)
    model.setOptionValue("time_limit", timeout)
    taken = [model.addBinary(obj=1) for _ in range(VERTICES)]
    for edge in edges:
        model.addConstr(model.qsum(taken[vertex] for vertex in edge) >= 1)
    model.addConstr(model.qsum(taken) <= size)
    start = time.process_time()
    model.run()
    status = highspy.HighsModelStatus
    answers = {status.kOptimal: True, status.kInfeasible: False}
    return answers.get(model.getModelStatus()), time.process_time() - start


def with_cp_sat(edges: list[list[int]], size: int, timeout: float) -> Answer:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    taken = [model.new_bool_var(str(vertex)) for vertex in range(VERTICES)]
    for edge in edges:
        model.add_bool_or(taken[vertex] for vertex in edge)
    model.add(sum(taken) <= size)
    model.minimize(sum(taken))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = timeout
    # Only at this level do the clauses join its linear relaxation.
    solver.parameters.linearization_level = 2
    start = time.process_time()
    answers = {
        cp_model.OPTIMAL: True,
        cp_model.FEASIBLE: True,
        cp_model.INFEASIBLE: False,
    }
    return answers.get(solver.solve(model)), time.process_time() - start


def main() -> None:
    ask = {"highspy": with_highs, "ortools": with_cp_sat}[sys.argv[1]]
    problem = json.loads(sys.argv[2])
    edges = [[v for v in range(VERTICES) if word >> v & 1] for word in problem["edges"]]
    print(json.dumps(ask(edges, problem["size"], float(problem["timeout"]))))


if __name__ == "__main__":
    main()
