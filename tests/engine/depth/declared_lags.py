from ge_export.engine.depth.timing import timings
from ge_export.engine.depth.tracing import Trace


def false_lags(circuit):
    """The variable and the declared lag of each loop of a small circuit whose gates refute that lag."""
    trace = Trace(circuit, lambda loop, routine: (routine, loop.variable, loop.lag))
    findings = trace.findings(timings("toffoli"), {key: key[-1] for key in trace.keys})
    return [
        (variable, lag)
        for (_, variable, lag), found in findings.items()
        if (found.least_lag > lag if lag else found.shares_qubits)
    ]
