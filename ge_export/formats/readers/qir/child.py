"""The script that runs LLVM. It has a process to itself, because LLVM crashes on some damaged files.

Arguments: "text" or "bitcode", and a limit on memory in bytes. It verifies the module on standard input,
and prints it in LLVM's own layout.
"""

import sys
from contextlib import suppress

REFUSED = 3
"""The exit status when LLVM explains on standard error why it does not take the module."""


def _main(form: str, memory: str) -> int:
    from llvmlite import binding

    if sys.platform != "win32":
        import resource

        for kind, limit in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, int(memory))):
            with suppress(ValueError, OSError):  # A lower limit is already in force.
                resource.setrlimit(kind, (limit, limit))
    data = sys.stdin.buffer.read()
    try:
        module = binding.parse_assembly(data.decode()) if form == "text" else binding.parse_bitcode(data)
        module.verify()
    except RuntimeError as error:
        sys.stderr.buffer.write(str(error).encode(errors="replace"))
        return REFUSED
    sys.stdout.buffer.write(str(module).encode())
    return 0


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
