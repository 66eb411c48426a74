name: Release

on:
  release:
    types: [published]

permissions:
  contents: write

jobs:
  archives:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The version's last number is the count of commits.
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: deploy/package
      - name: Run the Linux archive
        run: |
          tar -xzf artifacts/cardiomesh-*-linux-x64.tar.gz -C "$RUNNER_TEMP" --strip-components 1
          "$RUNNER_TEMP/cardiomesh" demo --exit
      - name: Attach the archives and their checksums
        working-directory: artifacts
        env:
          GH_TOKEN: ${{ github.token }}
          TAG: ${{ github.event.release.tag_name }}
        run: |
          sha256sum cardiomesh-* > SHA256SUMS
          gh release upload "$TAG" cardiomesh-* SHA256SUMS --clobber
