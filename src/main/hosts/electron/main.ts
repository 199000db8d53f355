import { app, BrowserWindow, dialog, ipcMain, Menu, protocol, session, shell } from 'electron';
import { resource } from '../../resources.ts';
import { assetAt, WINDOW_SIZE } from '../assets.ts';
import { DeskThread } from '../desk-thread.ts';
import { electronDesktop } from './desktop.ts';
import { claimInstance, type Instance, superviseWindow } from './lifecycle.ts';

const SCHEME = 'dsmb';
const ORIGIN = `${SCHEME}://desk`;
const isOurs = (url: string | undefined) => url?.startsWith(`${ORIGIN}/`) ?? false;

const instance = claimInstance(app, process.argv, process.cwd());

/** A session held in memory, with every way out closed. */
function isolatedSession() {
  const isolated = session.fromPartition('desk', { cache: false });
  isolated.protocol.handle(SCHEME, ({ url }) => {
    const { body, ...init } = assetAt(new URL(url).pathname);
    return new Response(body, init);
  });
  for (const each of [isolated, session.defaultSession]) {
    each.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !isOurs(url) }));
    each.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
    each.setPermissionCheckHandler(() => false);
    // The spellchecker would download dictionaries.
    each.setSpellCheckerEnabled(false);
    each.setSpellCheckerLanguages([]);
  }
  return isolated;
}

function applicationMenu(): Menu {
  return Menu.buildFromTemplate([
    { role: process.platform === 'darwin' ? 'appMenu' : 'fileMenu' },
    { role: 'editMenu' },
    {
      label: 'View',
      submenu: [{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }],
    },
  ]);
}

async function openWindow(own: Instance): Promise<void> {
  Menu.setApplicationMenu(applicationMenu());
  const window = new BrowserWindow({
    ...WINDOW_SIZE,
    minWidth: 960,
    minHeight: 600,
    webPreferences: {
      session: isolatedSession(),
      preload: resource('dist', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: false,
    },
  });
  const desktop = electronDesktop(window, dialog, shell);
  const desk = new DeskThread({ host: `Electron ${process.versions.electron}`, interactive: true, desktop });
  ipcMain.handle('dsmb', ({ senderFrame }, method: string, request: unknown, takesPacked?: boolean) => {
    if (senderFrame !== window.webContents.mainFrame || !isOurs(senderFrame.url))
      throw new Error('The sender is not the window.');
    return desk.bridge(method, request, takesPacked);
  });
  superviseWindow({ app, window, dialog, desk, instance: own });
  await window.loadURL(`${ORIGIN}/index.html`);
}

protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ^NOTFOUND');
app.commandLine.appendSwitch('no-proxy-server');
app.on('web-contents-created', (_event, contents) => {
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-frame-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
});
// Awaiting this at the top level of an ES module would keep the application from becoming ready.
if (instance)
  app
    .whenReady()
    .then(() => openWindow(instance))
    .catch((error: unknown) => {
      dialog.showErrorBox('DSMB Desk could not start', String(error));
      app.exit(1);
    });
