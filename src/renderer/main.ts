import { createApp } from 'vue';
import App from './App.vue';

import './styles/base.css';

// A file dropped beside its target would otherwise replace the window.
for (const type of ['dragover', 'drop']) window.addEventListener(type, (event) => event.preventDefault());

// Charts measure their text once, so the font must be there first.
await Promise.all(['400', '600'].map((weight) => document.fonts.load(`${weight} 1em Inter`)));
createApp(App).mount('#app');
