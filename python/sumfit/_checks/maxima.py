"""The largest sizes that sumfit takes. Each lies far above real use, and is checked before work."""

MAX_ITEMS = 10**9
MAX_STREAMED_ITEMS = 2 * 10**7  # from an iterator, which may never end
MAX_DIGITS = 20_000  # before the point, after it, and in a common denominator
MAX_PARTS = 10**6
MAX_THREADS = 1024
MAX_FACTORS = 64
