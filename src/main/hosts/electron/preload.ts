import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge, HostListener, Reply } from '../../../core/service/api.ts';

const bridge: Bridge = (method, request) => ipcRenderer.invoke('dsmb', method, request) as Promise<Reply>;

contextBridge.exposeInMainWorld('dsmbCall', bridge);

contextBridge.exposeInMainWorld('dsmbListen', ({ open, keepDrafts }: HostListener) => {
  ipcRenderer.on('dsmb-open', (_event, trial: string) => open(trial));
  ipcRenderer.on('dsmb-keep', () => void keepDrafts().finally(() => ipcRenderer.send('dsmb-kept')));
  ipcRenderer.send('dsmb-listening');
});
