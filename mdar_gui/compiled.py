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


@cache
def kernel_cache(package: Path) -> Path:
    """The cache folder for one package's kernels.

    Numba notices a change to a kernel's own file but not to the files that it calls into, so the
    folder is named after every file of the package that holds kernels or their named tuples.
    """
    digest = hashlib.sha256(numba.__version__.encode())
    for path in sorted(package.rglob("*.py")):
        source = path.read_bytes()
        if any(sign in source for sign in (b"mdar_gui.compiled", b"(NamedTuple)", b"numba")):
            digest.update(source)
    return cache_folder("kernels", f"{package.name}-{digest.hexdigest()[:12]}")


def load_kernels(package: Path, rehearse: Callable[[], None]) -> None:
    """Run `rehearse`, which calls each of the package's kernels; rebuild a damaged cache."""
    try:
        rehearse()
    except Exception:  # A damaged cache fails in many ways; any other fault will recur.
        shutil.rmtree(kernel_cache(package), ignore_errors=True)
        rehearse()


def _package_of(function: _Function) -> Path:
    """All that lies under a package named `kernels` shares a cache, as it shares subkernels."""
    folder = Path(inspect.getfile(function)).parent
    return folder.parent if folder.parent.name == "kernels" else folder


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
