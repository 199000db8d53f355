appId: org.dsmb-desk.app
productName: DSMB Desk
icon: build/icon.png
directories:
  output: release
files:
  - dist/**
  - examples/**
  - migrations/**
  - reference/*.json
  # Only a checkout's launcher and the Chromium host use these.
  - '!node_modules/node{,-bin-setup,-bin-*,-linux-*,-darwin-*,-win-*}/**'
  - '!node_modules/playwright-core/**'
  - '!node_modules/better-sqlite3/{deps,src}/**'
# Worker threads and native code load from real files.
asarUnpack:
  - dist/*worker.cjs
  - dist/multipliers.wasm
  - node_modules/piscina/**
  - node_modules/better-sqlite3/prebuilds/**
# better-sqlite3 ships Node-API binaries.
npmRebuild: false
publish: null
afterPack: scripts/add-command.js
extraResources:
  - from: dist/NOTICES.txt
    to: NOTICES.txt
electronFuses:
  runAsNode: false
  enableCookieEncryption: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: dsmb
    name: DSMB Desk trial
    mimeType: application/x-dsmb-trial
win:
  target: nsis
nsis:
  oneClick: false
  # File associations need an installation for all users.
  perMachine: true
  include: build/installer.nsh
mac:
  target: dmg
  category: public.app-category.medical
linux:
  target: [AppImage, tar.gz]
  category: Science
