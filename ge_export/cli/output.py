"""Data goes to standard output, and messages to standard error."""

import json
import sys


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def print_json(data: object) -> None:
    print(json.dumps(data))
