"""The `@kernel` decorator: Numba, off the GIL, cached in the user's cache folder."""

import hashlib
import inspect
import shutil
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from mdar_gui.folders import cache_folder

_Function = TypeVar("_Function", bound=Callable[..., Any])
_NEWEST_NUMBA_TRIED = (0, 68)  # `_LinkOnlyLibrary` reaches into Numba; later ones go without it.


def kernel(function: _Function) -> _Function:
    """Compile `function` at its first call, and keep the result for later runs."""
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    # Numba reads this setting once, here; restoring it leaves a host program's own kernels alone.
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(kernel_cache(_package_of(function)))
    try:
        compiled.enable_caching()
    except RuntimeError:
        pass  # No folder can be written, so every run compiles afresh.
    finally:
        numba.config.CACHE_DIR = before
    return cast(_Function, compiled)


def subkernel(function: _Function) -> _Function:
    """A function that only kernels call, and that allocates nothing.

    It needs no Python wrapper, and no reference counts, which would cost an atomic operation per
    array and call.
    """
    return _part_of_a_kernel(function, forceinline=False)


def inlined(function: _Function) -> _Function:
    """A subkernel so short that calling it would cost more than running it."""
    return _part_of_a_kernel(function, forceinline=True)


def view(function: _Function) -> _Function:
    """A subkernel that returns a part of an array, which Numba allows only once it is inlined."""
    return cast(_Function, numba.njit(inline="always")(function))


@cache
def kernel_cache(package: Path) -> Path:
    """The cache folder for one package's kernels.

    Numba notices a change to a kernel's own file but not to the files that it calls into, nor that
    bounds are checked. So the folder is named after all of these. Where the package has
    subpackages, they hold the kernels.
    """
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for path in sorted(package.glob("*/*.py")) or sorted(package.glob("*.py")):
        digest.update(path.read_bytes())
    return cache_folder("kernels", f"{package.name}-{digest.hexdigest()[:12]}")


def load_kernels(package: Path, compile_all: Callable[[], None]) -> None:
    """Run `compile_all`, which calls each of the package's kernels; rebuild a damaged cache."""
    try:
        compile_all()
    except Exception:  # A damaged cache fails in many ways; any other fault will recur.
        shutil.rmtree(kernel_cache(package), ignore_errors=True)
        compile_all()


def _package_of(function: _Function) -> Path:
    """The search's subpackages share a cache, as they share subkernels."""
    folder = Path(inspect.getfile(function)).parent
    return folder.parent if folder.parent.name == "search" else folder


def _part_of_a_kernel(function: _Function, *, forceinline: bool) -> _Function:
    tried = numba.version_info.short <= _NEWEST_NUMBA_TRIED
    compiler = numba.njit(
        error_model="numpy",
        forceinline=forceinline,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        _nrt=False,
        pipeline_class=_LinkOnlyCompiler if tried else Compiler,
    )
    return cast(_Function, compiler(function))


class _LinkOnlyLibrary(JITCodeLibrary):
    """Code that is only ever linked into a kernel, so needs no machine code of its own.

    Numba would optimise and assemble each function again with every caller above it, which is
    three quarters of the search's compile time.
    """

    def _optimize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # Takes the copy that callers link.
        self._finalized = False
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"


class _LinkOnlyCompiler(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
