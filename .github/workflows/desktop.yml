name: Desktop
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  electron:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Poppler and a display, on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update && sudo apt-get install -y poppler-utils xvfb
          # Electron's sandbox needs user namespaces.
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Poppler, on macOS
        if: runner.os == 'macOS'
        run: brew install poppler
      - name: Poppler, on Windows
        if: runner.os == 'Windows'
        run: |
          /c/msys64/usr/bin/pacman -Sy --noconfirm mingw-w64-ucrt-x86_64-poppler
          echo 'C:\msys64\ucrt64\bin' >> "$GITHUB_PATH"
      - run: npm ci --ignore-scripts && node node_modules/electron/install.js && npm run build
      - name: The window's tests, in Electron
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a -s "-screen 0 1920x1200x24"' || '' }} npx playwright test
        env:
          EXPECTED_HOST: Electron
      - run: npm run dist
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      - uses: actions/upload-artifact@v4
        with:
          name: installer-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.dmg
            release/*.exe
