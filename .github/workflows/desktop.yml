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
    timeout-minutes: 90
    env:
      WITH_DISPLAY: ${{ matrix.os == 'ubuntu-latest' && 'xvfb-run -a -s "-screen 0 1920x1200x24"' || '' }}
    defaults:
      run:
        shell: bash
    steps:
      # The tests hash files, so Windows must not change their line endings.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Poppler and a display, on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update && sudo apt-get install -y poppler-utils strace xvfb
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
      - run: npm ci --ignore-scripts && npm rebuild node && node node_modules/electron/install.js && npm run build
      - name: The unit tests
        run: npx vitest run
      - name: The command
        run: npm run demo && node bin/dsmb.js validate --out "$RUNNER_TEMP/validation.pdf"
      - name: Wildcards, in PowerShell
        if: runner.os == 'Windows'
        shell: pwsh
        run: node bin/dsmb.js propose examples\cgd\*.csv
      - name: The window's tests, in Electron
        run: ${{ env.WITH_DISPLAY }} npx playwright test
        env:
          EXPECTED_HOST: Electron
      - run: npm run dist
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      - name: The packaged application and its command
        run: ${{ env.WITH_DISPLAY }} node scripts/check-packaged.js
      - uses: actions/upload-artifact@v4
        with:
          name: installer-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.tar.gz
            release/*.dmg
            release/*.exe
