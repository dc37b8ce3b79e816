# Runs the tests on Lean as elan installs it. .ci/run uses conda-forge's build.
name: Lean toolchain

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    container:
      image: rust:1-bookworm
      options: --init
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4

      - name: Export the corpus
        run: cargo run --locked -- export tests/corpus/true --to lean -o "$RUNNER_TEMP/certs"

      - name: Install the toolchain that the export pins
        run: |
          toolchain=$(cat "$RUNNER_TEMP/certs/lean-toolchain")
          curl -sSfL https://raw.githubusercontent.com/leanprover/elan/master/elan-init.sh |
            sh -s -- -y --no-modify-path --default-toolchain "$toolchain"
          "$HOME/.elan/bin/lean" --version
          echo "$HOME/.elan/bin" >>"$GITHUB_PATH"

      - name: Build the export with Lake, and audit it with make
        run: |
          cd "$RUNNER_TEMP/certs"
          lake build
          make -j"$(nproc)"

      - name: Recheck the corpus with leanchecker
        run: cargo run --locked -- verify tests/corpus/true --prover lean --recheck --timeout 900

      - name: Run the tests
        run: |
          test "$(scripts/lean-setup)" = "$HOME/.elan/bin/lean"
          scripts/test
