"""The counted steps of lllbench, for an algorithm in Python. docs/own-algorithm.md shows their use.

The steps are those of clll_plugin.h, at the prices of docs/counts.md. Columns are numbered from 0.
A real array is a real form. There is no precision rescue, so keep to well-conditioned channels.
"""

from __future__ import annotations

from typing import Any, Callable

import numpy as np

PHASES = ("gso", "size_adjacent", "size_full", "lovasz", "swap")
EVENTS = "iterations lovasz_tests swaps sort_swaps insertions size_reductions updates"
REAL = ("real_mults", "real_adds", "real_divs", "real_sqrts")
TIE = 2.0**-33  # as in lllbench: rounding errors must not decide a tie


class Lattice:
    """The basis B, its transform U, mu[k, l], and the squared Gram-Schmidt lengths `norm`."""

    def __init__(self, basis: Any) -> None:
        self.B = np.array(basis, dtype=complex if np.iscomplexobj(basis) else float)
        self.m, self.n = self.B.shape
        self.parts = 1 + np.iscomplexobj(basis)
        self.U, self.mu = np.eye(self.n, dtype=self.B.dtype), np.eye(self.n, dtype=self.B.dtype)
        self.norm = np.full(self.n, np.nan)
        names = [*EVENTS.split(), "flops", "loop_flops", *(f"flops_{p}" for p in PHASES), *REAL]
        self.counts: dict[str, int] = dict.fromkeys(names, 0)
        self.typed = True

    def charge(self, phase: str, flops: int, real: tuple[int, int, int] | None = None) -> None:
        """Pays for arithmetic, in one of PHASES. Without its real multiplications, additions and
        divisions, those counts become null."""
        first = phase == "gso" and np.isnan(self.norm[0])
        self.counts[f"flops_{phase}"] += flops
        self.counts["flops"] += flops
        self.counts["loop_flops"] += 0 if first else flops
        self.typed &= real is not None
        for name, count in zip(REAL, real or ()):
            self.counts[name] += count

    def next_iteration(self) -> bool:
        self.counts["iterations"] += 1
        if self.counts["iterations"] > 10**6 + 100 * self.n**3:
            raise RuntimeError("the algorithm does not end")
        return True

    def gso(self, sort: bool = False) -> None:
        """With `sort`, each step takes the shortest vector that is left."""
        m, n, p, pairs = self.m, self.n, self.parts, self.n * (self.n - 1) // 2
        products = m * n * p + 2 * m * pairs * p * p
        self.charge("gso", 2 * m * n * n, (products, products, pairs * p))
        if sort:
            adds = (m * n + pairs) * p
            self.charge("gso", n * (2 * m - 1) + 3 * pairs, (adds + pairs, adds, 0))
        rest, self.mu = self.B.copy(), np.eye(n, dtype=self.B.dtype)
        for i in range(n):
            lengths, k = (abs(rest) ** 2).sum(0), i
            for j in range(i + 1, n if sort else 0):
                k = j if lengths[j] < (1 - TIE) * lengths[k] else k
            if k != i:
                self._exchange(i, k)
                rest[:, [i, k]] = rest[:, [k, i]]
                self.counts["sort_swaps"] += 1
            self.norm[i] = lengths[k]
            self.mu[i + 1 :, i] = rest[:, i].conj() @ rest[:, i + 1 :] / lengths[k]
            rest[:, i + 1 :] -= np.outer(rest[:, i], self.mu[i + 1 :, i])

    def subtract_multiple(self, k: int, j: int, r: Any, count: str = "updates") -> None:
        """b_k -= r b_j, for j < k and a Gaussian integer r."""
        self._require(j, k)
        if r != 0:
            self.B[:, k] -= r * self.B[:, j]
            self.U[:, k] -= r * self.U[:, j]
            self.mu[k] -= r * self.mu[j]
            self.counts[count] += 1
            products = (self.m + j + 1 + self.n) * self.parts**2
            phase = "size_adjacent" if j == k - 1 else "size_full"
            self.charge(phase, 2 * (self.m + j + 1), (products, products, 0))

    def size_reduce(self, k: int, j: int) -> None:
        mu = complex(self.mu[k, j])
        re, im = (int(x + (0.5 - TIE) * (1 if x > 0 else -1)) for x in (mu.real, mu.imag))
        self.subtract_multiple(k, j, complex(re, im) if im else re, "size_reductions")

    def size_reduce_down_from(self, k: int, j: int) -> None:
        for earlier in range(j, -1, -1):
            self.size_reduce(k, earlier)

    def lovasz_holds(self, k: int, delta: float = 0.75) -> bool:
        self._test(k, 3, self.parts + 1, self.parts)
        return bool(self.norm[k] >= (delta - abs(self.mu[k, k - 1]) ** 2) * self.norm[k - 1])

    def siegel_holds(self, k: int, zeta: float = 2) -> bool:
        self._test(k, 1, 1, 0)
        return bool(self.norm[k - 1] <= zeta * self.norm[k])

    def deep_insertion_point(self, k: int, delta: float = 0.75) -> int:
        """The first position at which b_k fails the deep condition, or k."""
        projection, point = self.norm[k], k
        for i in range(k - 1, -1, -1):
            self._test(k, 4, self.parts + 2, self.parts)
            projection += abs(self.mu[k, i]) ** 2 * self.norm[i]
            point = i if projection < delta * self.norm[i] else point
        return point

    def swap_columns(self, k: int) -> None:
        """Exchanges b_k-1 and b_k, and updates the GSO."""
        self._require(k - 1, k)
        mu, left, right = self.mu[k, k - 1], self.norm[k - 1], self.norm[k]
        self._exchange(k - 1, k)
        self.norm[k - 1] = first = right + abs(mu) ** 2 * left
        self.norm[k] = right * (left / first)
        self.mu[k, k - 1] = new_mu = mu.conjugate() * (left / first)
        self.mu[k + 1 :, k - 1 : k + 1] = self.mu[k + 1 :, k - 1 : k + 1] @ np.array(
            [[new_mu, 1], [right / first, -mu]]
        )
        p, rows = self.parts, self.n - k - 1
        real = (2 * p + 2 + rows * (p + 2 * p * p), p + rows * 2 * p * p, 2)
        self.charge("swap", 6 * rows + 7, real)

    def insert_column(self, k: int, j: int) -> None:
        """Moves b_k to position j."""
        self._require(j, k)
        self.counts["insertions"] += 1
        for at in range(k, j, -1):
            self.swap_columns(at)

    def _require(self, j: int, k: int) -> None:
        if not 0 <= j < k < self.n or self.norm[0] != self.norm[0]:
            raise ValueError(f"a step needs gso() first, and columns 0 <= {j} < {k} < {self.n}")

    def _test(self, k: int, flops: int, mults: int, adds: int) -> None:
        self._require(k - 1, k)
        self.counts["lovasz_tests"] += 1
        self.charge("lovasz", flops, (mults, adds, 0))

    def _exchange(self, i: int, k: int) -> None:
        for columns in self.B, self.U, self.mu[:, :i].T:
            columns[:, [i, k]] = columns[:, [k, i]]
        self.counts["swaps"] += 1


def run(algorithm: Callable[[Lattice], object], bases: str, transforms: str, counts: str) -> None:
    """Runs it on a .npy file of `lllbench basis --trials`, and writes the two files for
    --transforms and --transforms-counts."""
    stack = np.load(bases)
    m, n = stack.shape[-2:]
    lattices = [Lattice(basis) for basis in stack.reshape(-1, m, n)]
    for lattice in lattices:
        algorithm(lattice)
    np.save(transforms, np.reshape([one.U for one in lattices], (*stack.shape[:-2], n, n)))
    typed = all(one.typed for one in lattices)
    names = [name for name in lattices[0].counts if typed or name not in REAL]
    prints = ((abs(stack) ** 2).sum(-2) @ np.arange(1, n + 1)).ravel()
    rows = [[*(one.counts[name] for name in names), own] for one, own in zip(lattices, prints)]
    np.savetxt(counts, rows, "%.17g", ",", header=",".join([*names, "fingerprint"]), comments="")
