"""Sums of rational multiples of square roots, in a form where zero is the empty sum.

No two radicands of a sum multiply to a perfect square. Such roots are linearly independent
over the rationals (Besicovitch, 1940), so a sum that has any term is not zero, and narrowing an
interval around it finds its sign in finitely many steps.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import gcd, isqrt

Term = tuple[int, Fraction]
"""(r, c) stands for c·√r."""

RootSum = tuple[Term, ...]

ONE: RootSum = ((1, Fraction(1)),)

_TRIAL_LIMIT = 10_000
_SQUAREFREE_BELOW = _TRIAL_LIMIT**3


@lru_cache(maxsize=1 << 16)
def split_square(n: int) -> tuple[int, int]:
    """Write n ≥ 1 as s²·r, and return (s, r). Below 10^12, r is certain to be squarefree."""
    outside, inside, p = 1, 1, 2
    while p <= _TRIAL_LIMIT and p**3 <= n:
        while n % (p * p) == 0:
            n, outside = n // (p * p), outside * p
        if n % p == 0:
            n, inside = n // p, inside * p
        p += 1
    # With no factor up to its cube root, n is 1, a prime, or the product of two primes.
    if isqrt(n) ** 2 == n:
        return outside * isqrt(n), inside
    return outside, inside * n


def collect(terms: Iterable[Term]) -> RootSum:
    """Add up terms whose radicands came from `split_square`."""
    sums: dict[int, Fraction] = {}
    for radicand, coefficient in sorted(terms, key=lambda term: term[0]):
        if radicand >= _SQUAREFREE_BELOW and radicand not in sums:
            # A large radicand can hide a square that only factoring would find.
            for known in sums:
                root = isqrt(known * radicand)
                if root * root == known * radicand:
                    radicand, coefficient = known, coefficient * Fraction(root, known)
                    break
        sums[radicand] = sums[radicand] + coefficient if radicand in sums else coefficient
    return tuple(term for term in sums.items() if term[1])


def negate(x: RootSum) -> RootSum:
    return tuple((r, -c) for r, c in x)


def multiply(x: RootSum, y: RootSum) -> RootSum:
    if ONE in (x, y):
        return y if x == ONE else x
    products = []
    for r, c in x:
        for s, d in y:
            shared = gcd(r, s)
            outside, inside = split_square((r // shared) * (s // shared))
            products.append((inside, c * d * (shared * outside)))
    return collect(products)


def enclose(x: RootSum, bits: int) -> tuple[int, int]:
    """Whole numbers between which x·2^bits lies, at most one apart for each term."""
    low = 0
    for r, c in x:
        size = isqrt((c.numerator**2 * r) << (2 * bits)) // c.denominator
        low += size if c.numerator > 0 else -size - 1
    return low, low + len(x)


def sign(x: RootSum) -> int:
    bits = 32
    while x:
        low, high = enclose(x, bits)
        if low > 0 or high < 0:
            return 1 if low > 0 else -1
        bits *= 2
    return 0
