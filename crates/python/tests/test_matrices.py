"""A draw of a law of matrices has two axes."""

import numpy as np
import pytest
from lanefill import Generator, Law
from laws import COV, assert_same
from lazy_calls import check_call

each_law = pytest.mark.parametrize(
    ("text", "side"),
    [
        (f"wishart(5, {COV})", 2),
        (f"inverse-wishart(5, {COV})", 2),
        ("wishart(3, [[2]])", 1),
        ("lkj(3, 2)", 3),
    ],
)


@each_law
def test_a_draw_is_a_symmetric_matrix(text, side):
    assert Law(text).shape == Generator(1).sample(text).shape == (side, side)
    draws = Generator(1).sample(text, (5, 4))
    assert draws.shape == (5, 4, side, side)
    assert_same(draws, draws.swapaxes(-1, -2))
    assert_same(Generator(1).sample(text, out=np.empty(draws.shape, order="F")), draws)
    with pytest.raises(ValueError, match="out must have shape"):
        Generator(1).sample(text, 5, out=np.empty((5, side * side)))


@each_law
@pytest.mark.parametrize("chunks", [2, (2, 3, 1, 2)])
def test_lazy_matrices(text, side, chunks):
    check_call("sample", text, (5, 4), chunks=chunks)
