name: memlint
on:
  pull_request:
  merge_group:
  push:
    branches: [main]
permissions:
  contents: read
  pull-requests: write
concurrency:
  group: memlint-${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: true
jobs:
  memlint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: ./
