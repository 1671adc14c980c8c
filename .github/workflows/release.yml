# Builds the Linux archive and the Windows zip. For a tag such as v1.0.0, they go into a draft release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: ./dev dist
      - run: ./dev windows test
      - uses: actions/upload-artifact@v4
        with:
          name: archives
          path: build/dist

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: archives
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" panelc-*
        env:
          GH_TOKEN: ${{ github.token }}
