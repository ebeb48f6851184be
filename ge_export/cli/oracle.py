"""Build, cost and export a whole attack oracle."""

import argparse
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, Literal

from ge_export.cli.circuit_options import add_circuit_options, given_options
from ge_export.cli.estimate import add_estimator_options, given_settings
from ge_export.cli.output import print_json, say
from ge_export.errors import InputError
from ge_export.spec import GATE_OPTION_NAMES
from ge_export.spec.choices import FORMAT_NAMES
from ge_export.support.paths import refuse_overwriting
from ge_export.support.progress import progress
from ge_export.support.sizes import format_size
from ge_export.version import VERSION

if TYPE_CHECKING:
    from ge_export.constructions.count import Costs
    from ge_export.ir import Circuit

SUMMARY = "cost and export a whole Prange or rank oracle"

_PRANGE = """\
One Grover iteration of Prange's information-set decoding over GF(2), and the cost of the whole search.
Without --input the circuit has every loading gate, so its costs bound those for any matrix of that size."""
_RANK = """\
Flip the qubit ok if the rank of the matrix is at most R, and restore the matrix. It is exact over any field,
and takes the construction with the fewest Toffolis unless you name one."""
_USUAL_MAXDEPTHS = (None, 2**40, 2**64, 2**96)
_RANK_OPTIONS = ("field", "modulus", "shape", "preset", "construction", *GATE_OPTION_NAMES)
_FILE_OPTIONS = ("output", "format", "style", "pointers", "max_size")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    oracles = parser.add_subparsers(title="oracles", metavar="ORACLE", required=True, dest="oracle")
    prange = oracles.add_parser(
        "prange", help="information-set decoding", description=_PRANGE, allow_abbrev=False
    )
    add = prange.add_argument_group("problem").add_argument
    add("--preset", metavar="NAME", help="a Classic McEliece, BIKE or HQC preset; see the presets command")
    add("--length", metavar="N", type=int, help="length of the code")
    add("--dimension", metavar="K", type=int, help="dimension of the code")
    add("--weight", metavar="T", type=int, help="weight of the error (default: the preset's or the file's)")
    add("--input", metavar="FILE", help="a decodingchallenge file, or any matrix [H | s]")
    add("--syndromes", metavar="M", type=int, help="rotated syndromes attacked at once (default: the best)")
    add("--maxdepth", metavar="D", help="depth limit, like 2^64 (default: none, 2^40, 2^64 and 2^96)")
    add("--seed", type=int, default=0, help="for the random grouping of an input's columns (default: 0)")
    add("--solve", action="store_true", help="find the error of a small input by running the search in qdk")
    add_circuit_options(prange, GATE_OPTION_NAMES)
    rank = oracles.add_parser("rank", help="is the rank at most R?", description=_RANK, allow_abbrev=False)
    add_circuit_options(rank, _RANK_OPTIONS, parse_all=True)
    rank.add_argument(
        "--at-most", metavar="R", type=int, help="the largest rank that flips ok (default: min(M, N) - 1)"
    )
    for each in (prange, rank):
        add = each.add_argument_group("output").add_argument
        add("--json", action="store_true", help="print one JSON object")
        add("--exact-depth", action="store_true", help="measure the depths however long it takes")
        add("-o", "--output", metavar="PATH", help="also export the circuit: a file, a folder or -")
        add("--format", metavar="F", help=f"{', '.join(FORMAT_NAMES)}, or a comma list, as for export")
        add("--style", metavar="S", help="flat or compact, as for export")
        add("--pointers", metavar="KIND", help="for qir: opaque (default) or typed")
        add("--max-size", metavar="SIZE", help="refuse a larger file (default: 32GB)")
        add("--estimate", action="store_true", help="also estimate physical resources for one call of it")
        add_estimator_options(each)


def run(args: argparse.Namespace) -> int:
    if (settings := given_settings(args)) and not args.estimate:
        raise InputError(f"--{next(iter(settings)).replace('_', '-')} is for the estimator. Add --estimate.")
    if args.output == "-" and args.json:
        raise InputError("both the circuit and --json would go to standard output. Give -o a file.")
    if args.oracle == "rank":
        _run_rank(args)
    elif args.solve:
        _run_solve(args)
    else:
        _run_prange(args)
    return 0


def _depth(args: argparse.Namespace) -> Literal["auto", "exact"]:
    return "exact" if args.exact_depth else "auto"


def _run_prange(args: argparse.Namespace) -> None:
    from ge_export.oracles import prange_oracle
    from ge_export.oracles.prange import report
    from ge_export.oracles.prange.attack import parse_maxdepth

    limit = None if args.maxdepth is None else parse_maxdepth(args.maxdepth)
    problem = {name: getattr(args, name) for name in ("length", "dimension", "weight", "input", "syndromes")}
    refuse_overwriting([args.output], [args.input])
    with progress("Building the oracle"):
        oracle = prange_oracle(**problem, seed=args.seed, depth=_depth(args), **given_options(args))
        circuit = oracle.circuit
    attacks = [oracle.attack(each) for each in (_USUAL_MAXDEPTHS if limit is None else [limit])]
    record, text = report.as_dict(oracle, attacks), report.describe(oracle, attacks)
    _finish(args, circuit, oracle.costs, "Prange", report.notes(oracle), record, text)


def _run_solve(args: argparse.Namespace) -> None:
    from ge_export.oracles import solve_prange

    if args.input is None:
        raise InputError("--solve needs an instance. Give one with --input.")
    for name in ("preset", "length", "dimension", "maxdepth", "estimate", "exact_depth", *_FILE_OPTIONS):
        if getattr(args, name) not in (None, False):
            raise InputError(f"--solve does not take --{name.replace('_', '-')}. Leave one of them out.")
    with progress("Searching in qdk's simulator"):
        found = solve_prange(
            args.input, weight=args.weight, syndromes=args.syndromes, seed=args.seed, **given_options(args)
        )
    if args.json:
        print_json({"format_version": 1, "version": VERSION, **asdict(found)})
    else:
        print("found the error", "".join(map(str, found.error)))
        print(f"weight {sum(found.error)}, in run {found.runs}, on {found.qubits} qubits")


def _run_rank(args: argparse.Namespace) -> None:
    from ge_export.cli.costs import describe_costs
    from ge_export.oracles import RankOracle, rank_oracle
    from ge_export.spec.presets import find_preset

    def as_dict(each: RankOracle) -> dict[str, Any]:
        return {"options": each.spec.options(), **each.costs.as_dict()}

    oracle = rank_oracle(at_most=args.at_most, depth=_depth(args), **given_options(args))
    spec, shallowest = oracle.spec, oracle.shallowest
    job = f"flips ok if the rank is at most {oracle.at_most}, and restores the matrix"
    lines = [f"rank oracle: {job}", describe_costs(f"by {spec}", oracle.costs)]
    if shallowest is not oracle:
        lines.append(describe_costs(f"the shallowest choice: {shallowest.spec}", shallowest.costs))
    else:
        lines.append(f"this is also the {'shallowest' if oracle.rivals else 'only'} choice")
    if args.preset and args.at_most is None and (rank := find_preset(args.preset).rank) is not None:
        say(f"note: the MinRank problem of {args.preset} asks for --at-most {rank}.")
    record = {"at_most": oracle.at_most, **as_dict(oracle), "window_loss_bound": None}
    record["shallowest"] = as_dict(shallowest)
    notes = [f"It {job}.", f"It computes and undoes {spec}."]
    _finish(args, oracle.circuit, oracle.costs, "RankOracle", notes, record, "\n".join(lines))


def _finish(
    args: argparse.Namespace,
    circuit: "Circuit",
    costs: "Costs",
    name: str,
    notes: list[str],
    record: dict[str, Any],
    text: str,
) -> None:
    """Estimate and export if asked to, and print the result."""
    if args.estimate:
        from ge_export.jobs.estimation.estimate import estimate
        from ge_export.jobs.estimation.report import describe

        settings = given_settings(args)
        result = estimate(circuit if settings.get("layout") == "memory" else costs, name=name, **settings)
        record, text = record | {"estimate": result.as_dict()}, f"{text}\n\n{describe(result)}"
    streamed = False
    if options := {key: getattr(args, key) for key in _FILE_OPTIONS if getattr(args, key) is not None}:
        from ge_export.formats.export import export

        for file in export(circuit, options.pop("output", None), name=name, notes=notes, **options):
            where = file.path or "standard output"
            say(f"wrote {where}: {file.style} {file.format}, {format_size(file.size)}, for {file.readers}")
            streamed |= file.path is None or not file.path.is_file()
    if args.json:
        print_json({"format_version": 1, "version": VERSION, **record})
    else:
        (say if streamed else print)(text)
