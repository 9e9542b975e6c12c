name: Zips

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # A frozen engine needs the C library it was built with, or a newer one.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install . pyinstaller pytest svgelements
      - name: Freeze the engine and trace with it
        run: python -m pytest tests/extension/test_packages.py -k also_the_command
      - run: python packaging/build_zip.py frozen
      - if: runner.os == 'Linux'
        run: python packaging/build_zip.py source
      - uses: actions/upload-artifact@v4
        with:
          name: polyvec-trace-${{ runner.os }}
          path: dist/*.zip
          if-no-files-found: error
