import numpy as np

from ._native import GeneratorBase

# The class has the core's methods without deriving from it, which no declaration can say.
class Base(GeneratorBase, np.random.Generator):
    _core: GeneratorBase
