"""Get the kernels ready in the background. Importing this does not import Numba.

Compiling would hold the GIL in long stretches, so a child process does it, into the cache; this
process then only loads the result.
"""

import atexit
import hashlib
import os
import platform
import subprocess
import sys
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path

from mdar_gui.model.monitor import Monitor

COMPILE_FLAG = "--compile-kernels"  # How a frozen application is asked to run `fill_cache`.
_KERNELS = Path(__file__).parent
_lock = threading.Lock()
_started = threading.Event()
_ready: Future[None] = Future()


def start_compiling() -> None:
    """Returns at once, and does nothing if it was called before."""
    with _lock:
        if not _started.is_set():
            _started.set()
            threading.Thread(target=_prepare, name="kernels", daemon=True).start()


def wait(seconds: float | None, monitor: Monitor) -> bool:
    """Whether the kernels are ready within `seconds`; None waits for as long as it takes."""
    start_compiling()
    began = time.monotonic()
    while not _ready.done():
        if seconds is not None and time.monotonic() - began >= seconds:
            return False
        monitor.sleep(0.01)
    _ready.result()
    return True


def fill_cache() -> None:
    """Compile in this process, unless another has done so or is doing so."""
    from filelock import FileLock

    receipt = _receipt()
    receipt.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(receipt.parent.with_suffix(".lock")):
        if not receipt.exists():
            _load()
            receipt.touch()


def _prepare() -> None:
    try:
        with suppress(OSError):  # Without a child or a cache, loading compiles them here.
            if not _receipt().exists():
                _fill_cache_in_child()
        _load()
    except Exception as error:
        _ready.set_exception(error)
    else:
        _ready.set_result(None)


def _fill_cache_in_child() -> None:
    frozen = getattr(sys, "frozen", False)
    child = subprocess.Popen(
        [sys.executable, COMPILE_FLAG] if frozen else [sys.executable, "-P", "-m", __name__],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    atexit.register(child.kill)
    child.wait()


def _load() -> None:
    from mdar_gui.compiled import load_kernels
    from mdar_gui.solver.search.runs import compile_all

    load_kernels(_KERNELS, compile_all)


def _receipt() -> Path:
    """A file that exists once the cache holds kernels that Numba will accept for this install."""
    from mdar_gui.compiled import kernel_cache

    sources = [(path, path.stat().st_mtime) for path in sorted(_KERNELS.glob("*/*.py"))]
    install = repr((sources, sys.version, platform.node())).encode()
    return kernel_cache(_KERNELS) / f"{hashlib.sha256(install).hexdigest()[:12]}.ready"


if __name__ == "__main__":
    fill_cache()
