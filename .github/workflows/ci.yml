name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    # .ci/run installs Debian's packages. On Ubuntu, Chromium and Firefox are snaps with other names.
    container:
      image: node:24-bookworm
      options: --init --shm-size=1g
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: .ci/run
        env:
          # Firefox refuses to run as root in a home folder that belongs to another user.
          HOME: /root
