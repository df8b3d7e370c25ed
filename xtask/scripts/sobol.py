"""Packs Joe and Kuo's direction numbers, from SciPy's copy of new-joe-kuo-6.21201, and prints them in hexadecimal.

For each coordinate after the first, from the lowest bit of the first byte on: the degree s of its polynomial in 5
bits, the polynomial's s - 1 inner coefficients, and for k from 1 to s, the k - 1 upper bits of the odd number m_k.
"""

from importlib.resources import as_file, files

import numpy as np


def main() -> None:
    with as_file(files("scipy") / "stats" / "_sobol_direction_numbers.npz") as path, np.load(path) as data:
        rows = list(zip(data["poly"].tolist(), data["vinit"].tolist(), strict=True))
    bits: list[int] = []
    for polynomial, numbers in rows[1:]:
        degree = polynomial.bit_length() - 1
        fields = [(degree, 5), (polynomial >> 1, degree - 1), *((numbers[k] >> 1, k) for k in range(degree))]
        bits += [value >> place & 1 for value, width in fields for place in range(width)]
    print(np.packbits(bits, bitorder="little").tobytes().hex())


if __name__ == "__main__":
    main()
