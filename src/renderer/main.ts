import { createApp } from 'vue';
import App from './App.vue';
import { flushDrafts } from './drafts.ts';
import { stayOnThePage } from './stay.ts';

import './styles/base.css';

stayOnThePage();
window.addEventListener('beforeunload', () => void flushDrafts());

// Charts measure their text once, so the font must be there first.
await Promise.all(['400', '600'].map((weight) => document.fonts.load(`${weight} 1em Inter`)));
createApp(App).mount('#app');
