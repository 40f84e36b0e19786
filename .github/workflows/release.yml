name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  packages:
    runs-on: ubuntu-latest
    container:
      image: rust:1.95.0-bookworm
      # The ARM program is tried under qemu, in a namespace of its own.
      options: --privileged
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/tools
      - run: make dist
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: target/packages

  draft:
    needs: packages
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: packages
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" ./*
        env:
          GH_TOKEN: ${{ github.token }}
