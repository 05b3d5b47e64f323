import os
import pathlib
import tempfile

import pytest

pytest.register_assert_rewrite("harness")

from harness import BUILD, Tshark  # noqa: E402


@pytest.fixture(scope="session")
def tshark():
    """tshark with this build of lsext."""
    with tempfile.TemporaryDirectory(prefix="lsext-") as stage:
        yield Tshark(stage, BUILD / "lsext.so")


@pytest.fixture(scope="session")
def stock():
    """tshark with no plugin."""
    with tempfile.TemporaryDirectory(prefix="lsext-") as stage:
        yield Tshark(stage)


@pytest.fixture(scope="session")
def corpus():
    """The folder of third-party captures, none of which holds an extension."""
    if not os.environ.get("LSEXT_CORPUS"):
        pytest.skip("LSEXT_CORPUS is not set")
    return pathlib.Path(os.environ["LSEXT_CORPUS"])
