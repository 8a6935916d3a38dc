"""Plain threads for kernels. They sleep between calls, where OpenMP's would spin against each other."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from typing import Any, TypeVar

from numba import config
from threadpoolctl import ThreadpoolController

_Answer = TypeVar("_Answer")


def thread_count() -> int:
    return int(config.NUMBA_NUM_THREADS)


def side_by_side(function: Callable[..., _Answer], calls: Sequence[tuple[Any, ...]]) -> list[_Answer]:
    """The calling thread takes the first."""
    others = [_pool(os.getpid()).submit(function, *arguments) for arguments in calls[1:]]
    return [function(*calls[0]), *(other.result() for other in others)]


def one_blas_thread() -> AbstractContextManager[Any]:
    """Our vectors are too short for BLAS threads, which would only spin beside the kernels."""
    limit: AbstractContextManager[Any] = _libraries().limit(limits=1, user_api="blas")
    return limit


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """A forked process has none of its parent's threads."""
    return ThreadPoolExecutor(thread_count())


@cache
def _libraries() -> Any:
    """Looking for them takes as long as several iterations of a small model."""
    import scipy.linalg  # noqa: F401, for its own BLAS

    return ThreadpoolController()
