"""Pickles of release 0.1.0 need nothing of the private classes that they name but the stand-ins."""

import io
import pickle
import tarfile
from pathlib import Path

import sumfit
from sumfit._results import old_pickles

STAND_INS = {
    ("sumfit._match.found", "Found"): old_pickles.Found,
    ("sumfit._amounts.read", "Amounts"): old_pickles.Amounts,
    ("sumfit._amounts.scale", "Scale"): old_pickles.Scale,
}


def test_the_stand_ins_open_every_old_pickle():
    private = set()

    class Reader(pickle.Unpickler):
        def find_class(self, module, name):
            if not module.startswith("sumfit._"):
                return super().find_class(module, name)
            private.add((module, name))
            return STAND_INS[module, name]

    with tarfile.open(Path(__file__).parents[1] / "released/recorded/pickles.tar.gz") as archive:
        for entry in archive:
            data = archive.extractfile(entry).read()
            value, expected = Reader(io.BytesIO(data)).load(), pickle.loads(data)
            if isinstance(value, sumfit.SumSet):
                assert repr(value.to_numpy().tolist()) == repr(expected.to_numpy().tolist())
            elif isinstance(value, sumfit.Matches):
                assert repr(value.to_dict()) == repr(expected.to_dict())
    assert private == STAND_INS.keys()
