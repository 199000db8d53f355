import { contextBridge, ipcRenderer } from 'electron';
import type { HostListener, WindowBridge } from '../../../core/service/api.ts';

const bridge: WindowBridge = (...values) => ipcRenderer.invoke('dsmb', ...values) as ReturnType<WindowBridge>;

contextBridge.exposeInMainWorld('dsmbCall', bridge);

contextBridge.exposeInMainWorld('dsmbListen', ({ open, keepDrafts }: HostListener) => {
  ipcRenderer.on('dsmb-open', (_event, trial: string) => open(trial));
  ipcRenderer.on('dsmb-keep', () => void keepDrafts().finally(() => ipcRenderer.send('dsmb-kept')));
  ipcRenderer.send('dsmb-listening');
});
