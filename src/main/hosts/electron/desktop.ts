// The system's own dialogs and file manager. Electron's parts are passed in, so this runs without its runtime.
import type { BaseWindow, Dialog, Shell } from 'electron';
import type { Desktop } from '../../trial/session/environment.ts';

const TRIALS = [{ name: 'Trials and their backups', extensions: ['dsmb', 'dsmb-backup'] }];

export const electronDesktop = (window: BaseWindow, dialog: Dialog, shell: Shell): Desktop => ({
  dialogs: {
    async open(what, folder) {
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        defaultPath: folder,
        ...(what === 'trial'
          ? { title: 'Open a trial', filters: TRIALS, properties: ['openFile', 'dontAddToRecent'] }
          : { title: 'Choose a folder', properties: ['openDirectory', 'createDirectory', 'dontAddToRecent'] }),
      });
      return canceled ? undefined : filePaths.at(0);
    },
    async save({ title, ending }, path) {
      const extension = ending.slice(1);
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title: `Save: ${title}`,
        defaultPath: path,
        filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
        // Windows and macOS always ask before replacing. Linux has to be told to.
        properties: ['createDirectory', 'showOverwriteConfirmation', 'dontAddToRecent'],
      });
      return canceled ? undefined : filePath;
    },
  },
  show: (path) => shell.showItemInFolder(path),
});
