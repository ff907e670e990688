"""How much memory and how many cores this process may use."""

import functools
import os
import sys
from collections.abc import Iterator
from pathlib import Path

if sys.platform == "win32":
    import ctypes
else:
    import resource

_ASSUMED_RAM = 2**33  # where the system does not say
_MEMBERSHIP = Path("/proc/self/cgroup")
_MOUNT = Path("/sys/fs/cgroup")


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
    ram = ram_bytes()
    limits = cgroup_limits(_MEMBERSHIP, _MOUNT) if sys.platform == "linux" else ()
    return min([ram if ram > 0 else _ASSUMED_RAM, *limits])


def ram_bytes() -> int:
    """Not positive if the system does not say."""
    if sys.platform == "win32":
        # MEMORYSTATUSEX, as words: the first opens with its own size, and the second is the RAM.
        status = (ctypes.c_uint64 * 8)(64)
        return int(status[1]) if ctypes.WinDLL("kernel32").GlobalMemoryStatusEx(status) else 0
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (ValueError, OSError):
        return 0


def default_threads() -> int:
    """0, which has the core go by CPU affinity, unless a cgroup's quota allows fewer cores."""
    if sys.platform != "linux":
        return 0
    quota = _quota_cores()
    return quota if quota and quota < len(os.sched_getaffinity(0)) else 0


@functools.cache
def _quota_cores() -> int:
    return min(cgroup_cores(_MEMBERSHIP, _MOUNT), default=0)


def cgroup_limits(membership: Path, mount: Path) -> Iterator[int]:
    """The memory limits of the process's cgroup and of those above it, in version 1 or 2."""
    for version, folder in _cgroups("memory", membership, mount):
        limit = _read(folder / ("memory.max" if version == 2 else "memory.limit_in_bytes")).strip()
        if limit.isdigit():
            yield int(limit)


def cgroup_cores(membership: Path, mount: Path) -> Iterator[int]:
    """Likewise their CPU quotas, rounded up to whole cores."""
    for version, folder in _cgroups("cpu", membership, mount):
        names = ["cpu.max"] if version == 2 else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        words = [word for name in names for word in _read(folder / name).split()]
        if len(words) == 2 and all(word.isdigit() and int(word) for word in words):
            yield -(-int(words[0]) // int(words[1]))


def _cgroups(controller: str, membership: Path, mount: Path) -> Iterator[tuple[int, Path]]:
    """The version and the folder of the process's cgroups, and of those above them."""
    for line in _read(membership).splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers:
            version, root = 2, mount
        elif controller in controllers.split(","):
            # Controllers that share a folder, as in "cpu,cpuacct", usually have a link each.
            version = 1
            root = mount / (controller if os.path.isdir(mount / controller) else controllers)
        else:
            continue
        group = Path(path.lstrip("/"))
        for folder in (group, *group.parents):
            yield version, root / folder


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""
