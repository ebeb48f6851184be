"""Cost the elimination in one Prange iteration against Classic McEliece: compute, then uncompute.

An iteration picks r = n - k columns of the parity-check matrix and solves [columns | syndrome]. Picking the
columns and testing the solution's weight are not included.
"""

import argparse
import math

import ge_export as ge
from ge_export.ir import Circuit, invert

SCHEMES = [preset.name for preset in ge.PRESETS if preset.name.startswith("mceliece")]


def elimination_step(scheme: str, construction: str, window: int | None) -> Circuit:
    rows = ge.Spec(preset=scheme).rows
    spec = ge.Spec(2, (rows, rows + 1), construction=construction, window=window, reduce=True, flag=True)
    solve = ge.build(spec)
    return Circuit(solve.registers, solve.body + invert(solve.body))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scheme", choices=SCHEMES, help="default: all")
    parser.add_argument("--construction", choices=ge.CONSTRUCTIONS, default="lean")
    parser.add_argument("--window", type=int, help="rows in which each pivot is looked for")
    args = parser.parse_args()
    print(f"{'scheme':16}{'qubits':>12}{'Toffolis':>18}{'log2':>7}{'Toffoli depth at most':>24}")
    for scheme in [args.scheme] if args.scheme else SCHEMES:
        try:
            costs = ge.count(elimination_step(scheme, args.construction, args.window), depth="bound")
        except ge.InputError as error:
            parser.error(str(error))
        print(
            f"{scheme:16}{costs.qubits:12,}{costs.toffoli:18,}{math.log2(costs.toffoli):7.2f}"
            f"{costs.toffoli_depth_upper_bound:24,}"
        )


if __name__ == "__main__":
    main()
