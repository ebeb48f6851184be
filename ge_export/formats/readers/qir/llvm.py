"""Runs LLVM in a child process, within limits on time and memory."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, PastLimit
from ge_export.formats.readers.qir import child

_ADVICE = "Supported: a whole, valid QIR module."


@contextmanager
def run_llvm(form: str, data: bytes, lines: Sequence[int] = ()) -> Iterator[IO[bytes]]:
    """Yield the module as LLVM prints it. `lines` gives, for each line of the data, its line in the file."""
    seconds = limits.LLVM_SECONDS + limits.LLVM_SECONDS_PER_MEGABYTE * len(data) // 10**6
    memory = limits.LLVM_MEMORY_BYTES + limits.LLVM_MEMORY_PER_BYTE * len(data)
    command = [sys.executable, "-P", child.__file__, form, str(memory)]
    with tempfile.TemporaryFile() as output:
        try:
            done = subprocess.run(command, input=data, stdout=output, stderr=subprocess.PIPE, timeout=seconds)
        except subprocess.TimeoutExpired:
            raise PastLimit(f"LLVM did not read the file within the limit of {seconds} seconds.") from None
        message = done.stderr.decode(errors="replace").strip()
        if done.returncode == child.REFUSED:
            found = re.search(r"<string>:(\d+):\d+: error: (.*)", message)
            line = lines[min(int(found[1]), len(lines)) - 1] if found and lines else 0
            reason = (
                found[2] if found else message.removeprefix("LLVM bitcode parsing error\n").partition("\n")[0]
            )
            raise Fault(f"the file is damaged or truncated: LLVM says {shown(reason, 120)}. {_ADVICE}", line)
        if done.returncode:
            reason = message.rpartition("\n")[2] or f"exit status {done.returncode}"
            raise Fault(
                f"LLVM failed on the file, which is probably damaged: {shown(reason, 120)}. {_ADVICE}"
            )
        output.seek(0)
        yield output
