export const editorHandlers = {};
