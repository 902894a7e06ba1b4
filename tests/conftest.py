import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


def pytest_configure(config):
    # Solving is slow and keyed by content, so workers and runs share one cache, apart from the user's.
    os.environ["GRADER_CACHE"] = str(config.rootpath / ".pytest_cache" / "solved")
    os.environ["GRADER_LANG"] = "en"


def shipped(name):
    from grader.exam.loading import load_exam

    return load_exam(name)


@pytest.fixture(scope="session")
def concours():
    return shipped("concours-2021")


@pytest.fixture(scope="session")
def heat_transfer():
    return shipped("heat-transfer-exam")


@pytest.fixture(scope="session")
def thermal_modelling():
    return shipped("thermal-modelling")


@pytest.fixture
def grader(tmp_path):
    """Run the real command in the test's own folder."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "grader", *map(str, arguments)]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=120, **options
        )

    return run
