import pytest
from laws import CALLS


@pytest.fixture(params=CALLS, ids=lambda call: call.name)
def call(request):
    """Each sampling method in turn."""
    return request.param
