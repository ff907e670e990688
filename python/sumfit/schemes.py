"""Expert settings for Wu and Chen's schemes. Pass a `WuChen` as `method`."""

from sumfit._schemes.settings import WuChen

__all__ = ["WuChen"]
