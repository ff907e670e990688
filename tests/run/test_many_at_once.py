"""Threads, forks, process pools and Dask all give the serial answers."""

import multiprocessing
import random
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest

import sumfit


def batch():
    rng = random.Random(0)
    calls = []
    for size in (12, 30, 2000):
        values = [rng.getrandbits(30) for _ in range(size)]
        calls += [
            partial(sumfit.subset_sum, values, sum(values) // 3, side="nearest"),
            partial(sumfit.unbounded_subset_sum, values, 2**33, eps=1e-5),
            partial(sumfit.partition, dict(enumerate(values)), 3, eps=1e-4),
            partial(sumfit.find_subsets, values, sum(values[:3]), max_items=3),
        ]
    return calls


def assert_gives_the_serial_answers(executor):
    futures = [executor.submit(call) for call in batch()]
    assert [future.result(60) for future in futures] == [call() for call in batch()]
    with pytest.raises(sumfit.InputError, match=r"values\[1\]"):
        executor.submit(sumfit.partition, [1, "x"]).result(60)
    too_large = partial(sumfit.partition, [2**60 + 3**i for i in range(30)], method="bitset")
    with pytest.raises(sumfit.ResourceError) as caught:
        executor.submit(too_large).result(60)
    assert isinstance(caught.value.best, sumfit.Partition)


def test_threads():
    with ThreadPoolExecutor(4) as pool:
        assert_gives_the_serial_answers(pool)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_process_pool_started_after_threaded_work(start):
    if start not in multiprocessing.get_all_start_methods():
        pytest.skip(f"no {start}")
    sumfit.partition([random.Random(i).getrandbits(50) for i in range(38)], eps=0, threads=2)
    with ProcessPoolExecutor(2, multiprocessing.get_context(start)) as pool:
        assert_gives_the_serial_answers(pool)


def test_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, distributed.Client(cluster) as client:
        assert_gives_the_serial_answers(client)
