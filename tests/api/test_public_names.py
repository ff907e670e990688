"""A pickled function names nothing private, so that a stored job outlives a change of layout."""

import pickle
from functools import partial

import pytest

import sumfit


@pytest.mark.parametrize("name", [name for name in sumfit.__all__ if name != "schemes"])
def test_a_partial_pickles_by_the_public_name(name):
    public = getattr(sumfit, name)
    pickled = pickle.dumps(partial(public), protocol=0)
    assert f"csumfit\n{name}\n".encode() in pickled
    assert b"sumfit." not in pickled
    assert pickle.loads(pickled).func is public


def test_no_wrapper_stands_before_a_function():
    assert sumfit.partition.__code__.co_name == "partition"
