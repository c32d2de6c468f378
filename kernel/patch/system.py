"""The patch's linear least squares: conditions along a boundary, and fairness everywhere."""

import math
from itertools import pairwise

import numpy as np

from ..dependencies import scipy_module
from ..quadrature import gauss
from ..surface import Basis
from ..vectors import Array


def _gram_bands(basis: Basis, order: int) -> Array:
    """∫ B⁽ᵏ⁾ᵢ B⁽ᵏ⁾ᵢ₊ⱼ for each k up to `order`, each i, and j from −degree to degree."""
    nodes, weights = gauss(basis.degree + 1)
    spans = np.diff(basis.knots)[:, None]
    values = basis.matrices((basis.knots[:-1, None] + spans * nodes).ravel(), order)
    grams = values.swapaxes(1, 2) * (spans * weights).ravel() @ values
    padded = np.pad(grams, ((0, 0), (0, 0), (basis.degree, basis.degree)))
    rows = np.arange(basis.count)[:, None]
    return padded[:, rows, rows + np.arange(2 * basis.degree + 1)]


def _fairness(u: Basis, v: Basis, order: int) -> Array:
    """The matrix of ∫∫ |all derivatives of this order|², as bands: [i, j] is entry (i + j, i)."""
    along_u, along_v = _gram_bands(u, order), _gram_bands(v, order)
    along_u = along_u * np.array([math.comb(order, k) for k in range(order + 1)])[:, None, None]
    blocks = np.tensordot(along_u[:, :, u.degree :], along_v[::-1], (0, 0))
    bands = np.zeros((u.count, v.count, u.degree * v.count + v.degree + 1))
    bands[:, :, : v.degree + 1] = blocks[:, 0, :, v.degree :]
    for k in range(1, u.degree + 1):
        bands[:, :, k * v.count - v.degree : k * v.count + v.degree + 1] += blocks[:, k]
    return bands.reshape(u.count * v.count, -1)


def solve_poles(
    u: Basis, v: Basis, uv: Array, directions: Array, targets: Array, weights: Array, order: int
) -> Array:
    """The poles that minimise Σ weight² · |Dᵏ S − target|² + ∫∫ |D^order S|².

    Dᵏ is the kth derivative along `directions` at the n places `uv`. `targets` is (n, k, 3) and
    `weights` (n, k), for k from 0 up to at most 2.
    """
    (rows, along_u), (columns, along_v) = u.local(uv[:, 0]), v.local(uv[:, 1])
    du, dv = directions.T[:, :, None]
    count, kinds = weights.shape
    factors_u = np.stack([along_u[0], du * along_u[1], du * du * along_u[2]], -1)
    factors_v = np.stack([along_v[0], dv * along_v[1], dv * dv * along_v[2]], 1)
    conditions = np.empty((count, kinds, rows.shape[1] * columns.shape[1]))
    for k in range(kinds):
        binomials = weights[:, k, None, None] * [math.comb(k, i) for i in range(k + 1)]
        product = (binomials * factors_u[:, :, : k + 1]) @ factors_v[:, k::-1]
        conditions[:, k] = product.reshape(count, -1)
    targets = targets * weights[:, :, None]

    bands, right = _fairness(u, v, order), np.zeros((u.count * v.count, 3))
    offsets = (np.arange(u.degree + 1)[:, None] * v.count + np.arange(v.degree + 1)).ravel()
    low, high = np.triu_indices(len(offsets))
    places = offsets[low] * bands.shape[1] + offsets[high] - offsets[low]
    entries, upper = bands.reshape(-1), low * len(offsets) + high
    # Neighbours along the boundary mostly share a cell of the knot grid, and so their poles.
    cells = rows[:, 0] * v.count + columns[:, 0]
    breaks = np.r_[0, np.flatnonzero(np.diff(cells)) + 1, count].tolist()
    for start, stop in pairwise(breaks):
        block = conditions[start:stop].reshape(-1, len(offsets))
        entries[places + cells[start] * bands.shape[1]] += (block.T @ block).take(upper)
        right[offsets + cells[start]] += block.T @ targets[start:stop].reshape(-1, 3)
    poles = scipy_module("linalg").solveh_banded(
        bands.T, right, lower=True, overwrite_ab=True, check_finite=False
    )
    return poles.reshape(u.count, v.count, 3)
