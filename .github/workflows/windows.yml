name: Windows

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test-and-bundle:
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python run_tests.py
      - run: python -m tools.check_install wheel
      - run: python bundle.py
      - run: python -m tools.check_install bundle
      - uses: actions/upload-artifact@v4
        with:
          name: PackPlan-Windows
          path: dist/PackPlan
