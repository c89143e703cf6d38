// The one message box. What it is given is shown as text.

const box = document.querySelector('#notice') as HTMLElement;
const [text, bar, list, button] = [...box.children] as [
  HTMLElement,
  HTMLProgressElement,
  HTMLSelectElement,
  HTMLButtonElement,
];
let timer = 0;

function hideNotice(): void {
  box.hidden = true;
}

function show(message: string, kind: 'info' | 'error' | 'busy', cancel?: () => void): void {
  clearTimeout(timer);
  text.textContent = message;
  box.className = kind;
  box.hidden = false;
  list.hidden = true;
  bar.hidden = kind !== 'busy';
  button.hidden = kind === 'busy' && !cancel;
  button.textContent = cancel ? 'Cancel' : 'Close';
  button.onclick = cancel ?? hideNotice;
}

export function showInfo(message: string): void {
  show(message, 'info');
  timer = window.setTimeout(hideNotice, 4000);
}

/** It stays until it is closed, so that the answers can be tried one by one. The first is chosen at once. */
export function ask<Answer>(question: string, answers: Record<string, Answer>, choose: (answer: Answer) => void): void {
  show(question, 'info');
  list.replaceChildren(...Object.keys(answers).map((name) => new Option(name)));
  list.hidden = false;
  list.onchange = () => choose(answers[list.value]);
  choose(answers[list.value]);
}

export const showError = (error: unknown): void =>
  show(error instanceof Error ? error.message : String(error), 'error');

/** Without a fraction, the bar only shows that work goes on. */
export function showProgress(message: string, fraction?: number, cancel?: () => void): void {
  show(message, 'busy', cancel);
  if (fraction === undefined) bar.removeAttribute('value');
  else bar.value = fraction;
}

/** Runs a task under a progress bar, and shows its error if it fails. */
export async function attempt(message: string, task: () => unknown): Promise<void> {
  showProgress(message);
  try {
    await task();
    if (box.className === 'busy') hideNotice();
  } catch (error) {
    showError(error);
  }
}
