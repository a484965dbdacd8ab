"""Starting and ending a process without waiting for the garbage collector.

Imports and Numba make a million objects and little garbage. Walking them costs a command up to a second.
"""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def for_good() -> Iterator[None]:
    """What is made within lasts as long as the process. No later collection walks it, nor copies it in a fork."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def skip_the_last_collection() -> None:
    atexit.register(gc.freeze)
