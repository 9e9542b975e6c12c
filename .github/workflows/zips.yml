name: Zips

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.name }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # A frozen engine needs the C library it was built with, or a newer one.
          - { name: linux-glibc2.35, os: ubuntu-24.04, container: "ubuntu:22.04" }
          - { name: windows, os: windows-latest }
          # The wheels decide which macOS it needs, so they are not left to the runner.
          - { name: macos14-apple-silicon, os: macos-15, wheels: macosx_14_0_arm64 }
          - { name: macos14-intel, os: macos-15-intel, wheels: macosx_14_0_x86_64 }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v6
      - if: matrix.container
        name: Use the container's own Python
        run: |
          apt-get update
          apt-get install -y --no-install-recommends binutils libpython3.10 python3-tk python3-venv
          python3 -m venv /opt/python
          echo /opt/python/bin >> "$GITHUB_PATH"
      - if: ${{ !matrix.container }}
        uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - if: matrix.wheels
        run: |
          python -m pip download . --dest wheels --only-binary :all: --platform ${{ matrix.wheels }}
          python -m pip install wheels/*.whl
      - run: python -m pip install --prefer-binary ".[test]"
      - run: python -m pip install --no-deps inkex==1.4.1
      - name: Freeze the engine and trace with it
        run: python -m pytest tests/extension/test_packages.py -k frozen_engine
      - run: python packaging/build_zip.py frozen
      - if: runner.os == 'Linux'
        run: python packaging/build_zip.py source
      - uses: actions/upload-artifact@v7
        with:
          name: polyvec-trace-${{ matrix.name }}
          path: dist/*.zip
          if-no-files-found: error
