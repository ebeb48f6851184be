"""Any other form, packed by gzip, bzip2 or xz."""

import importlib
import io
import re

from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.forms import Stage

STAGE = Stage.ARCHIVE

_MODULES = {rb"\x1f\x8b": "gzip", rb"BZh[1-9]1AY&SY": "bz2", rb"\xfd7zXZ\x00": "lzma"}


def read(content: Content, expected: Expected) -> Content | None:
    module = next((name for magic, name in _MODULES.items() if re.match(magic, content.data)), None)
    if module is None:
        return None
    try:
        with importlib.import_module(module).open(io.BytesIO(content.data)) as stream:
            data = stream.read(expected.max_bytes + 1)
    except Exception as error:  # Each of the three has errors of its own.
        raise expected.error(
            f"the {module} file is damaged or cut short. Unpack it, or fetch it again."
        ) from error
    expected.check_size(len(data))
    return Content(data)
