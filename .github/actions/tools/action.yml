name: Tools
description: Adds what the Makefile expects to Rust's Debian image

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v5
      with:
        node-version: 22
    - shell: bash
      run: |
        rustup component add clippy rustfmt
        rustup target add wasm32-unknown-unknown
        scripts/install-packages.sh python3-venv python3-dev
