import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge, Reply } from '../../../core/service/api.ts';

const bridge: Bridge = (method, request) => ipcRenderer.invoke('dsmb', method, request) as Promise<Reply>;

contextBridge.exposeInMainWorld('dsmbCall', bridge);
