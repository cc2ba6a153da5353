"""The kernels index arrays unchecked, so their tests run once more with Numba's checks on."""

import os
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from mdar_gui.solver.search.moves.anneal import BUILD
from tests.solver.random_days import plain_day
from tests.solver.search.stepping import Stepper

HERE = Path(__file__).parent
REPEATED = [
    f"{__file__}::stray_index_is_caught",
    *(str(HERE / name) for name in ("test_moves.py", "test_one_meeting.py")),
    *(str(HERE.parent / name) for name in ("test_solve.py", "test_relays.py")),
]


def stray_index_is_caught():
    assert numba.config.BOUNDSCHECK
    stepper = Stepper(plain_day(0, parcels=3))
    stepper.work.stop_scratch[0] = 3
    with pytest.raises(IndexError):
        stepper.advance(BUILD, 0, 1)


@pytest.mark.timeout(900)
def test_no_kernel_reads_or_writes_outside_its_arrays():
    options = ["-q", "-x", "-p", "no:cacheprovider", "-o", "python_functions=test_ stray_"]
    run = subprocess.run(
        [sys.executable, "-m", "pytest", *options, *REPEATED],
        env=os.environ | {"NUMBA_BOUNDSCHECK": "1"},
        cwd=HERE.parents[2],
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout[-4000:]
