"""Runs exported programs in tools that we did not write. Each returns the measured bits, in order."""

import qdk
import qirrunner
from qdk import openqasm


def flatten(results):
    groups = results if isinstance(results, tuple) else [results]
    return [int(str(result) == "One") for group in groups for result in group]


def in_qdk_openqasm(path):
    return flatten(openqasm.run(path.read_text(), shots=1)[0])


def in_qdk_qsharp(path):
    context = qdk.Context()
    context.eval(path.read_text())
    return flatten(context.run("Main()", 1)[0])


def in_qirrunner(path):
    handler = qirrunner.OutputHandler()
    qirrunner.run(str(path), shots=1, output_fn=handler.handle)
    lines = [line.split("\t") for line in handler.get_output().splitlines()]
    return [int(line[2]) for line in lines if line[:2] == ["OUTPUT", "RESULT"]]
