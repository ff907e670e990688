"""Where the installed package keeps the C++ headers."""

from pathlib import Path

from sumfit import _core


def get_include() -> str:
    """The folder to give a C++ compiler with `-I`, for `#include <sumfit/sumfit.hpp>`.

    Its parent, in `CMAKE_PREFIX_PATH`, lets `find_package(sumfit)` succeed.
    """
    # An editable install leaves the Python files in the clone, but puts the headers beside _core.
    return str(Path(_core.__file__).with_name("include"))
