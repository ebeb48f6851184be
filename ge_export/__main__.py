import sys

from ge_export.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
