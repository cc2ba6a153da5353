"""The arrays that the kernels share, and the bookkeeping that knows no rule."""
