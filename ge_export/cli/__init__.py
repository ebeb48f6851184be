"""The command line. It only parses and prints.

Each command's module has `SUMMARY`, `add_arguments(parser)` and `run(args)`, which returns the exit status.
`run` imports its job itself, so that --help loads nothing heavy.
"""
