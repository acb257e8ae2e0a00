"""The quick set: no slow test, and only the first cases of the others. It is no substitute for the whole suite."""

from collections import Counter

from hypothesis import is_hypothesis_test

# Searches to the optimum, whole weeks of work, and hundreds of damaged files.
SLOW_FILES = (
    "tests/engine/methods/search/",
    "tests/engine/methods/test_proofs.py",
    "tests/gui/controllers/test_five_days.py",
    "tests/io/actuals/test_three_days.py",
    "tests/io/read/test_fuzzing.py",
)
CASES = 2
"""Of each test. Tests that drive the whole window or command line count as the cases of their file."""


def is_slow(item):
    starts_a_process = "run_python" in item.fixturenames
    is_listed = item.get_closest_marker("slow") or item.nodeid.startswith(SLOW_FILES)
    return is_listed or starts_a_process or is_hypothesis_test(item.obj)


def quick_set(items):
    taken, chosen = Counter(), []
    for item in items:
        is_whole_program = "cold_desk" in item.fixturenames or item.nodeid.startswith("tests/console/")
        group = item.path if is_whole_program else (item.path, item.originalname)
        if not is_slow(item) and taken[group] < CASES:
            taken[group] += 1
            chosen.append(item)
    return chosen
