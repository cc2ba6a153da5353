import subprocess
import sys

import pytest

from mdar_gui import compiled
from mdar_gui.model.monitor import Monitor
from mdar_gui.solver.search import warm_up


def run_python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)


def test_importing_the_solver_does_not_import_numba():
    code = "import sys, mdar_gui.solver.solve; print('numba' in sys.modules)"
    assert run_python(code).stdout.strip() == "False"


def test_a_later_run_loads_the_kernels_without_compiling():
    warm_up.wait(None, Monitor())
    code = (
        "from mdar_gui.solver.search import annealer, meeting_annealer, runs; runs.compile_all()\n"
        "for kernel in annealer.advance, meeting_annealer.advance:"
        " print(len(kernel.stats.cache_hits), len(kernel.stats.cache_misses))"
    )
    assert run_python(code).stdout.split() == ["1", "0"] * 2


def test_a_damaged_kernel_cache_is_thrown_away(tmp_path, monkeypatch):
    monkeypatch.setenv("MDAR_CACHE_DIR", str(tmp_path))
    source = tmp_path / "doubling.py"
    source.write_text(
        "from mdar_gui.compiled import kernel\n@kernel\ndef double(x): return 2 * x\n"
    )
    code = (
        f"import sys, pathlib; sys.path.append({str(tmp_path)!r}); import doubling;"
        "from mdar_gui.compiled import load_kernels;"
        f"load_kernels(pathlib.Path({str(tmp_path)!r}), lambda: print(doubling.double(4)))"
    )
    run_python(code)
    (cached,) = tmp_path.rglob("*.nbc")
    cached.write_bytes(b"half a file")
    assert run_python(code).stdout.strip() == "8"
    assert cached.stat().st_size > 1000


def test_a_fault_that_is_not_the_caches_is_raised(tmp_path):
    with pytest.raises(ZeroDivisionError):
        compiled.load_kernels(tmp_path, lambda: 1 / 0)
