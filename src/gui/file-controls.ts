import type { Controller, GUI } from 'lil-gui';

/** Shows a control only while `applies` holds, on top of what the panel decides. */
export function onlyWhile(applies: () => boolean, controller: Controller): Controller {
  const show = controller.show.bind(controller);
  controller.show = (shown = true) => show(shown && applies());
  return controller;
}

/** A button that opens a file, and the error that `use` gave. That is shown as the value of a field, so it stays text. */
export function addFileControls(
  gui: GUI,
  name: string,
  accept: string,
  use: (file: File) => Promise<void>,
): Controller[] {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, hidden: true });
  const state = { error: '', load: () => input.click() };
  const load = gui.add(state, 'load').name(`Load ${name}…`);
  const error = onlyWhile(() => state.error !== '', gui.add(state, 'error').name('Not loaded'));
  const errorField = error.domElement.querySelector('input') as HTMLInputElement;
  errorField.readOnly = true;
  load.domElement.append(input);

  input.onchange = async () => {
    const file = input.files?.[0];
    if (!file) return;
    try {
      await use(file);
      state.error = '';
    } catch (cause) {
      errorField.title = state.error = (cause as Error).message;
    }
    input.value = '';
    error.show().updateDisplay();
  };
  return [load, error];
}
