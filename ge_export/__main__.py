"""The command's entry point. It loads nothing until it can catch Ctrl-C."""

import sys


def main() -> int:
    try:
        from ge_export.cli import main as command_line

        return command_line.main()
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main())
