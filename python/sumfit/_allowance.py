"""How much memory this process may use."""

import functools
import os
import sys
from collections.abc import Iterator
from pathlib import Path

if sys.platform != "win32":
    import resource

_ASSUMED_RAM = 2**33  # where the system does not say


def allowed_bytes() -> int:
    """The least of RAM, the cgroups' limits and the rlimits. Only rlimits are read afresh."""
    allowed = _machine_bytes()
    if sys.platform != "win32":
        for limit in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            soft = resource.getrlimit(limit)[0]
            if 0 <= soft < allowed:
                allowed = soft
    return allowed


@functools.cache
def _machine_bytes() -> int:
    try:
        ram = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):
        ram = 0
    limits = cgroup_limits(Path("/proc/self/cgroup"), Path("/sys/fs/cgroup"))
    return min([ram if ram > 0 else _ASSUMED_RAM, *limits])


def cgroup_limits(membership: Path, mount: Path) -> Iterator[int]:
    """The memory limits of the process's cgroup and of those above it, in version 1 or 2."""
    for line in _read(membership).splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers:
            root, name = mount, "memory.max"
        elif "memory" in controllers.split(","):
            root, name = mount / "memory", "memory.limit_in_bytes"
        else:
            continue
        group = Path(path.lstrip("/"))
        for folder in (group, *group.parents):
            if (limit := _read(root / folder / name).strip()).isdigit():
                yield int(limit)


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""
